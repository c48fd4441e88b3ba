const settings = require('../lib/settings.js');

module.exports = ({ token }) => ({
  tenant: () => settings.tenant,
  region: () => settings.region,
  call() {
    sink(`Authorization: ${token}`); // tainted
  },
});
