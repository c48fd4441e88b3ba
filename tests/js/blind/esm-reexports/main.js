import greet, { readInput as input, text, version, Note } from './api/index.js';
import * as api from './api/index.js';
import { currentUser, login } from './session.js';

sink(greet(input())); // tainted
sink(greet('world')); // clean
sink(text.upper(input())); // tainted
sink(api.text.size(input())); // clean
sink(api.startupArgument); // tainted
sink(version); // clean
sink(new Note(input()).body); // tainted

login(source());
sink(currentUser); // tainted

const { default: plugin, name } = await import('./plugin.js');
plugin(source());
sink(name); // clean
import('./session.js').then((session) => {
  sink(session.currentUser); // tainted
});
