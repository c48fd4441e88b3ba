import { Buffer } from 'node:buffer';

const toBase64 = (text) => Buffer.from(text, 'utf8').toString('base64');
const fromBase64 = (text) => Buffer.from(text, 'base64').toString('utf8');
sink(fromBase64(toBase64(source()))); // tainted
sink(fromBase64(toBase64('ping'))); // clean

const chunks = [Buffer.from('name=')];
chunks.push(Buffer.from(source()));
const body = Buffer.concat(chunks);
sink(body.toString()); // tainted
sink(Buffer.byteLength(source())); // clean

const frame = Buffer.alloc(32);
sink(frame.toString()); // clean
frame.write(source());
sink(frame.subarray(0, 16).toString()); // tainted

const copy = Buffer.alloc(32);
frame.copy(copy);
sink(`${copy}`); // tainted
