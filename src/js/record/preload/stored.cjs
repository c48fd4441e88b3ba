// Notes what a request reads from the disk. A word that was already there is stored data, even if the request has it too.
"use strict";

const fs = require("fs");
const { currentRequest } = require("./requests.cjs");

const READS = ["readFile", "readdir"];
const WRITES = ["writeFile", "appendFile", "createWriteStream", "rename", "copyFile"];
/** Of a request that reads more, only the latest are kept. */
const MAX_READS = 32;

/** @typedef {import("./requests.cjs").Request} Request */

function followFiles() {
  aroundEach(WRITES, (request, given, call) => {
    request.hasWritten = true;
    return call(given);
  });
  aroundEach(READS, (request, given, call) => {
    const callback = given.at(-1);
    if (typeof callback === "function") {
      const noting = new Proxy(callback, {
        apply(_, receiver, answer) {
          noteRead(request, answer[1]);
          return Reflect.apply(callback, receiver, answer);
        },
      });
      return call([...given.slice(0, -1), noting]);
    }
    const result = call(given);
    return result instanceof Promise ? result.then((read) => noteRead(request, read)) : noteRead(request, result);
  });
}

/**
 * Wraps the forms of each function that take a callback, block, and give a promise. Outside a request they run as they are.
 * @param {string[]} names
 * @param {(request: Request, given: unknown[], call: (given: unknown[]) => unknown) => unknown} around
 */
function aroundEach(names, around) {
  /** @type {[object, string][]} */
  const members = names.flatMap((name) => [[fs, name], [fs, `${name}Sync`], [fs.promises, name]]);
  for (const [owner, key] of members.filter(([owner, key]) => key in owner)) {
    const wrapped = new Proxy(Reflect.get(owner, key), {
      apply(original, receiver, given) {
        const [request, call] = [currentRequest(), (/** @type {unknown[]} */ values) => Reflect.apply(original, receiver, values)];
        return request ? around(request, given, call) : call(given);
      },
    });
    Reflect.set(owner, key, wrapped);
  }
}

/**
 * After its own write, a request may be reading back what it has brought.
 * @param {Request} request
 * @param {unknown} read
 */
function noteRead(request, read) {
  if (!request.hasWritten && read !== undefined && request.read.push(read) > MAX_READS) request.read.shift();
  return read;
}

/**
 * @param {Request} request
 * @param {string} word
 */
function wasStored(request, word) {
  /** @param {any} read A text, bytes, or an entry of a folder. */
  const hasWord = (read) => (typeof read === "string" || Buffer.isBuffer(read) ? read : String(read?.name ?? "")).includes(word);
  return word !== "" && request.read.flat().some(hasWord);
}

module.exports = { followFiles, wasStored };
