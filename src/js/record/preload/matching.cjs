// Finds a request's strings in a value. That is a guess, so what the program could have written itself does not count.
"use strict";

const { posix } = require("path");
const { types } = require("util");
const { harmOf } = require("./harm.cjs");

const MAX_TEXT = 1 << 20;
const MAX_OCCURRENCES = 8;
/** A shorter string only counts as a whole word. */
const DISTINCT_LENGTH = 8;
const QUOTES = ['"', "'", "`"];
const HARMS = ["shown", "possible", "none"];

/** @typedef {{text: string, start: number, end: number, harm: import("./harm.cjs").Harm}} Match */

/**
 * The most harmful comes first.
 * @param {unknown} value
 * @param {import("./sent.cjs").Sent} sent
 * @param {string | null} language
 * @returns {Match[]}
 */
function matchesIn(value, sent, language) {
  if (language === "filter" && typeof value === "object" && value !== null && !types.isProxy(value)) {
    const hasOperator = Object.keys(value).some((key) => sent.operators.has(key));
    return hasOperator ? [{ text: "", start: 0, end: 0, harm: "shown" }] : [];
  }
  const text = textOf(value, language);
  /** @type {Match[]} */
  const matches = [];
  if (text === "") return matches;
  const isPath = language === "path" || language === "checked-path" || language === "folder";
  for (const whole of sent.strings) {
    // Joining a path works its `..` out, and leaves the rest.
    const isJoined = isPath && whole.includes("./") && !text.includes(whole);
    const part = isJoined ? posix.normalize(whole).replace(/^(\.*\/)+/, "") : whole;
    let start = isJoined && part.length < 4 ? -1 : text.indexOf(part);
    for (let seen = 0; start >= 0 && seen < MAX_OCCURRENCES; seen++, start = text.indexOf(part, start + 1)) {
      const end = start + part.length;
      if (part.length < DISTINCT_LENGTH && /[a-z0-9]/i.test(text.charAt(start - 1) + text.charAt(end))) continue;
      matches.push({ text, start, end, harm: harmOf(language, text.slice(0, start), part) });
    }
  }
  return matches.sort((a, b) => HARMS.indexOf(a.harm) - HARMS.indexOf(b.harm));
}

/**
 * It runs none of the program's code, as `String(value)` could.
 * @param {unknown} value
 * @param {string | null} language
 */
function textOf(value, language) {
  if (typeof value === "string") return value.slice(0, MAX_TEXT);
  if (value instanceof URL) return value.href;
  const needsString = language === "html-string" || language === "sniffed-html";
  return Buffer.isBuffer(value) && !needsString ? value.toString("utf8", 0, MAX_TEXT) : "";
}

/**
 * Whether the program has the same text at that place without any request.
 * @param {Match} match
 * @param {string[]} sources The files on the stack.
 * @param {string} root
 */
function isConstant({ text, start, end }, sources, root) {
  if (start === end) return false;
  const around = (/** @type {number} */ left, /** @type {number} */ right) =>
    start >= left && end + right <= text.length ? [text.slice(start - left, end + right)] : [];
  const found = text.slice(start, end);
  const literals = QUOTES.flatMap((quote) => {
    const [left, right] = [text.charAt(start - 1) || quote, text.charAt(end) || quote];
    return [quote + found + quote, left + found + right];
  });
  const forms = [...literals, ...around(3, 0), ...around(0, 3)];
  const covers = (/** @type {string | undefined} */ setting = "") => {
    const at = setting === "" ? -1 : text.lastIndexOf(setting, start);
    return at >= 0 && at + setting.length >= end;
  };
  return [root, ...Object.values(process.env)].some(covers) || sources.some((source) => forms.some((form) => source.includes(form)));
}

module.exports = { isConstant, matchesIn };
