import { createRequire } from 'node:module';
import legacy, { token } from './legacy.cjs';
import * as namespace from './legacy.cjs';
import transpiled from './transpiled.cjs';
import consumer from './consumer.cjs';

sink(legacy.token); // tainted
sink(token); // tainted
sink(namespace.default.label); // clean

// Node ignores __esModule: the default import is all of module.exports.
sink(transpiled.default(source())); // tainted
sink(transpiled.label); // clean

const require = createRequire(import.meta.url);
const rebound = require('./rebound.cjs');
sink(rebound.value); // clean (reported)
sink(rebound.extra); // tainted

sink(consumer.copiedBeforeUpdate); // clean (reported)
sink(consumer.readAfterUpdate); // tainted
sink(await consumer.loadModern()); // tainted
