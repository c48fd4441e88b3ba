module.exports = {
  ...require('./repository'),
  settings: require('./settings'),
};
