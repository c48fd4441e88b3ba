(function (root, factory) {
  if (typeof module === 'object' && module.exports) module.exports = factory();
  else root.Banner = factory();
})(this, function () {
  return { banner: (text) => `** ${text} **` };
});
