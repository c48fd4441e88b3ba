exports = module.exports = function format(text) {
  return `[${text}]`;
};
exports.mask = (text) => '*'.repeat(text.length);
