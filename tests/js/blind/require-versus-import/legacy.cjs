exports.token = source();
exports.label = 'legacy';
