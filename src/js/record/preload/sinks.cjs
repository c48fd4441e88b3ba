// Holds what the program gives to outside code against the policy's patterns, and records the flows.
"use strict";

const { types } = require("util");
const { restoreLastMatch, saveLastMatch } = require("./last-match.cjs");
const { append, noteFailure } = require("./log.cjs");
const { isConstant, matchesIn } = require("./matching.cjs");
const { plan } = require("./plan.cjs");
const { currentRequest } = require("./requests.cjs");
const { ROOT, callers, isInSource } = require("./scripts.cjs");
const { Sent } = require("./sent.cjs");
const { wasStored } = require("./stored.cjs");

const MAX_MEMBERS = 100;
const MAX_DEPTH = 6;
/** @type {never[]} */
const NONE = [];
/**
 * To look at the stack costs more than all else. So once the same flow has come this many times in a row, on one route
 * and with the same amount of text around it, the stack is only looked at now and then.
 */
const [REPEATS, SAMPLE, MAX_KINDS] = [200, 32, 10_000];

/** @typedef {import("./plan.cjs").Pattern} Pattern */
/** @typedef {{request: import("./requests.cjs").Request, entry: Function, given: unknown[], position: number | null, isEval?: true, hasMatch?: true}} Call */

/** @type {Set<string>} A flow is recorded once, so this grows with the program and not with its requests. */
const recorded = new Set();
/** @type {Map<string, number>} */
const repeats = new Map();
let isChecking = false;

/**
 * @param {number[]} paths Those of the function.
 * @param {unknown[]} given
 * @param {Function} entry The recorder's function that was called in its place.
 * @param {true} [isEval]
 * @returns {boolean} Whether it is given a string of the request.
 */
function checkCall(paths, given, entry, isEval) {
  return forRequest(entry, given, isEval, (call) => {
    for (const path of paths) {
      for (const step of plan.paths[path].arguments ?? NONE) {
        for (call.position = step[0]; call.position <= step[1] && call.position < given.length; call.position++) {
          checkValue(step[2], given[call.position], call, 0);
        }
      }
    }
  });
}

/**
 * @param {number} path That of the member.
 * @param {unknown} value
 * @param {Function} entry
 */
function checkAssignment(path, value, entry) {
  forRequest(entry, NONE, undefined, (call) => checkValue(path, value, call, 0));
}

/**
 * A check reads files and loads modules, and those calls are not the program's.
 * @param {Function} entry
 * @param {unknown[]} given
 * @param {true | undefined} isEval
 * @param {(call: Call) => void} check
 */
function forRequest(entry, given, isEval, check) {
  const request = isChecking ? undefined : currentRequest();
  if (!request) return false;
  /** @type {Call} */
  const call = { request, entry, given, position: null, isEval, hasMatch: undefined };
  isChecking = true;
  saveLastMatch();
  try {
    check(call);
  } catch (error) {
    noteFailure(error);
  } finally {
    restoreLastMatch();
    isChecking = false;
  }
  return call.hasMatch === true;
}

/**
 * @param {number} path
 * @param {unknown} value
 * @param {Call} call
 * @param {number} depth
 */
function checkValue(path, value, call, depth) {
  const { ends = NONE, members = NONE, anyMember, element } = plan.paths[path];
  for (const end of ends) {
    if (holds(plan.patterns[end], value, call.given)) apply(plan.patterns[end], value, call);
  }
  if (!hasMembers(value) || depth >= MAX_DEPTH) return;
  for (const [name, next] of members) {
    const member = memberOf(value, name);
    if (member !== undefined) checkValue(next, member, call, depth + 1);
  }
  const each = Array.isArray(value) ? element : anyMember;
  if (each !== undefined) for (const member of membersOf(value)) checkValue(each, member, call, depth + 1);
}

/**
 * @param {Pattern} pattern
 * @param {unknown} value
 * @param {unknown[]} given
 */
function holds({ condition, tests }, value, given) {
  for (const test of tests) {
    let passes = test.from === undefined && accepts(test, value);
    for (let at = test.from ?? Infinity; !passes && at <= Number(test.to) && at < given.length; at++) passes = accepts(test, given[at]);
    if (!passes) return condition !== "if";
  }
  return condition !== "unless";
}

/**
 * @param {import("./plan.cjs").Test} test
 * @param {unknown} subject
 */
function accepts(test, subject) {
  const value = test.field === undefined ? subject : hasMembers(subject) ? memberOf(subject, test.field) : undefined;
  if (!test.regex) return value !== undefined && value !== null && value !== false;
  return typeof value !== "object" && typeof value !== "function" && test.regex.test(String(value));
}

/**
 * @param {Pattern} pattern
 * @param {unknown} value
 * @param {Call} call
 */
function apply({ rule, role, language, condition }, value, call) {
  const { request } = call;
  if (role !== "sink") return void request.switches.set(rule, role);
  const last = request.switches.get(rule);
  if (condition === "triggered" ? last !== "trigger" : last === "safeguard" && condition !== "always") return;
  const values = !Array.isArray(value) ? [value] : condition === "no-array" ? [] : membersOf(value);
  request.sent ??= new Sent(request);
  for (const one of values) {
    const matches = matchesIn(one, request.sent, language);
    if (matches.length === 0) continue;
    call.hasMatch = true;
    record(rule, matches, call);
  }
}

/**
 * @param {string} rule
 * @param {import("./matching.cjs").Match[]} matches
 * @param {Call} call
 */
function record(rule, matches, { request, entry, position, isEval }) {
  const [method, route] = [request.message.method, request.routePattern()];
  const [{ harm, text, start, end }] = matches;
  const kind = route === undefined ? "" : `${rule} ${position} ${harm} ${method} ${route} ${start} ${text.length - end}`;
  const count = repeats.get(kind) ?? 0;
  if (kind !== "" && (count > 0 || repeats.size < MAX_KINDS)) repeats.set(kind, count + 1);
  const stack = count < REPEATS || count % SAMPLE === 0 ? callers(entry) : undefined;
  if (!stack) return;
  for (const match of matches) {
    // It may have come either way, so it can confirm a finding but shows no miss.
    if (wasStored(request, match.text.slice(match.start, match.end))) match.harm = "none";
    const key = `${rule} ${position} ${match.harm} ${method} ${route} ${stack.key}`;
    if (recorded.has(key)) return;
    const frames = stack.frames();
    const sources = frames.map((frame) => frame.text);
    const segments = match.text.slice(match.start, match.end).split("/").filter(Boolean);
    const isOfRoute = segments.length > 0 && segments.every((segment) => request.isWordOfRoute(segment, sources));
    if (frames.length === 0 || isOfRoute || isConstant(match, sources, ROOT)) continue;
    recorded.add(key);
    repeats.delete(kind);
    const places = frames.map(({ file, digest, line, column }) => ({ file, digest, line, column }));
    const { through } = stack;
    // A program can make a route from what a client has sent.
    const written = route?.replace(/[^/:]+/g, (word) => (sources.some((source) => source.includes(word)) || isInSource(word) ? word : "*"));
    return append({ flow: { rule, argument: position, eval: isEval, harm: match.harm, method, route: written, through, stack: places } });
  }
}

/**
 * To look into a proxy would run the program's code.
 * @param {unknown} value
 * @returns {value is object}
 */
function hasMembers(value) {
  return typeof value === "object" && value !== null && !types.isProxy(value) && !ArrayBuffer.isView(value);
}

/**
 * And so would a getter.
 * @param {object} object
 * @param {string} name
 * @returns {unknown}
 */
function memberOf(object, name) {
  return Object.getOwnPropertyDescriptor(object, name)?.value;
}

/** @param {object} object */
function membersOf(object) {
  return hasMembers(object) ? Object.keys(object).slice(0, MAX_MEMBERS).map((name) => memberOf(object, name)) : [];
}

module.exports = { checkAssignment, checkCall };
