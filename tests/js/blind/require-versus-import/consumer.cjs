const state = require('./state.cjs');
const { current } = require('./state.cjs');

state.update(source());

module.exports = {
  copiedBeforeUpdate: current,
  readAfterUpdate: state.current,
  loadModern: async () => (await import('./modern.mjs')).default,
};
