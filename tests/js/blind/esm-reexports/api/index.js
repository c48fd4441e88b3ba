export * from './input.js';
export * as text from './text.js';
export { default } from './greet.js';
export { default as Note } from './note.js';

// A local export wins over the one from `export *`.
export const version = '3.1.0';
