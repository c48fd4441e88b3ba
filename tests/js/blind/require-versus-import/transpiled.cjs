'use strict';
Object.defineProperty(exports, '__esModule', { value: true });
exports.label = 'transpiled';
exports.default = function wrap(text) {
  return `(${text})`;
};
