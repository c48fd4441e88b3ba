// `RegExp.$1` and its like tell of the last match anywhere in the process. The recorder's own matches must not show there.
"use strict";

const OURS = "the recorder's last match";
const NAMES = ["input", "$_", "lastMatch", "$&", "lastParen", "$+", "leftContext", "$`", "rightContext", "$'"];
for (let group = 1; group <= 9; group++) NAMES.push(`$${group}`);

const Native = RegExp;
const getters = NAMES.map((name) => /** @type {{ get: () => string }} */ (Object.getOwnPropertyDescriptor(Native, name)).get.bind(Native));
const isOurs = () => getters[0]() === OURS;
/** @type {string[]} What the program's last match has left. */
let saved = [];

NAMES.forEach((name, index) => Object.defineProperty(Native, name, { get: () => (isOurs() ? saved[index] : getters[index]()) }));

function saveLastMatch() {
  if (!isOurs()) saved = getters.map((get) => get());
}

function restoreLastMatch() {
  /^/.test(OURS);
}

module.exports = { restoreLastMatch, saveLastMatch };
