// Writes the runs file. Each record is one appended line, so processes can share the file, and a kill loses nothing.
"use strict";

const { closeSync, openSync, writeSync } = require("fs");

const file = String(process.env.EOSIN_RUNS);
let hasFailed = false;

/** @param {object} record */
function append(record) {
  try {
    const descriptor = openSync(file, "a");
    try {
      writeSync(descriptor, `${JSON.stringify(record)}\n`);
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    if (!hasFailed) console.error(`eosin: records are lost, since the runs file cannot be written: ${error}`);
    hasFailed = true;
  }
}

/** @type {Set<string>} */
const told = new Set();

/** @param {string} name What the policy has a sink for, and this process cannot watch. */
function noteUnwatched(name) {
  if (told.size < told.add(name).size) append({ unwatched: name });
}

/** @param {unknown} error An object that resists being looked at is no reason to stop the program. */
function noteFailure(error) {
  noteUnwatched(`a call that the recorder failed on with a ${error instanceof Error ? error.name : "thrown value"}`);
}

/** @param {() => void} work */
function quietly(work) {
  try {
    work();
  } catch (error) {
    noteFailure(error);
  }
}

module.exports = { append, noteFailure, noteUnwatched, quietly };
