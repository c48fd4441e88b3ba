exports.current = 'initial';
exports.update = (value) => {
  exports.current = value;
};
