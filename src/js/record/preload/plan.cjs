// What to watch: the policy's access paths, as far as they lead to a sink. `src/js/record/plan.rs` writes them.
"use strict";

const { readFileSync } = require("fs");
const { join } = require("path");

/**
 * A test of a pattern's condition, about the arguments from `from` to `to`, or else about the matched value.
 * @typedef {{from?: number, to?: number, field?: string, accepts?: string, regex?: RegExp}} Test
 */

/**
 * @typedef {object} Pattern
 * @property {string} rule
 * @property {"sink" | "safeguard" | "trigger"} role
 * @property {string | null} language
 * @property {"if" | "unless" | "always" | "triggered" | "no-array" | null} condition
 * @property {Test[]} tests
 */

/**
 * Where an access path has got to. The numbers are indexes into the paths, and in `ends` into the patterns.
 * @typedef {object} Path
 * @property {[name: string, path: number][]} [members]
 * @property {number} [anyMember]
 * @property {number} [element]
 * @property {number} [result]
 * @property {[from: number, to: number, path: number][]} [arguments]
 * @property {number[]} [ends]
 */

/** @type {{paths: Path[], patterns: Pattern[], modules: Record<string, number>, globals: [string, number][]}} */
const plan = JSON.parse(readFileSync(join(__dirname, "plan.json"), "utf8"));

// Objects of one shape are quicker to read.
plan.paths = plan.paths.map(({ members, anyMember, element, result, arguments: given, ends }) => {
  return { members, anyMember, element, result, arguments: given, ends };
});
for (const pattern of plan.patterns) {
  pattern.tests = pattern.tests.map(({ from, to, field, accepts }) => {
    return { from, to, field, accepts, regex: accepts === undefined ? undefined : new RegExp(accepts, "is") };
  });
}

module.exports = { plan };
