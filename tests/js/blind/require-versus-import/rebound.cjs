module.exports = { value: 'public', extra: source() };
// `exports` still points at the discarded object.
exports.value = source();
