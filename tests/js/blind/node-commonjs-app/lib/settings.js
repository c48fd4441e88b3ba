module.exports = { tenant: 'default', region: 'eu' };
