// From the stack to places in the program's source files.
"use strict";

const { existsSync, readFileSync, statSync } = require("fs");
const path = require("path");
const { fileURLToPath, pathToFileURL } = require("url");
const { noteUnwatched } = require("./log.cjs");
const { currentRequest } = require("./requests.cjs");

/** Places are named from the folder in which the command was started. */
const ROOT = process.env.EOSIN_ROOT ?? process.cwd();
const STARTED = Date.now();
/** Most sinks are called by the program itself, which a short stack shows at less cost. */
const [SHORT_STACK, LONG_STACK] = [2, 40];
const MAX_FRAMES = 5;
/** A checkout or a copy writes a source and what was built from it in any order. */
const SLACK_MILLISECONDS = 2000;

/** @typedef {{file: string, text: string, digest: string}} File */
/** @typedef {File & {line: number, column: number}} Frame */
/** @typedef {{id?: string, mapUrl?: string, map?: import("module").SourceMap, base?: URL, files: Map<string, File>}} Script */

/** @type {Map<string, Script>} The program's own, by path. */
const scripts = new Map();
/** @type {import("inspector").Session | undefined} */
let session;

/**
 * The engine's debugger knows each script with its source map, whichever tool has compiled it. It opens no port, and pauses nothing.
 * @param {(source: () => string, entry: Function) => void} onText It gets each script that has no file, and that is made for a request.
 */
function followScripts(onText) {
  try {
    session = new (require("inspector").Session)();
    session.connect();
  } catch {
    return noteUnwatched("`eval`, `Function` and source maps, in a Node.js without its inspector");
  }
  /** @param {{params: {scriptId: string, url: string, sourceMapURL?: string}}} event */
  const add = ({ params: { scriptId: id, url, sourceMapURL: mapUrl } }) => {
    const file = pathOf(url);
    if (file && isOwn(file)) scripts.set(file, { id, mapUrl, files: new Map() });
    else if (url === "" && currentRequest()) onText(() => sourceOf(id), add);
  };
  session.on("Debugger.scriptParsed", add).on("Debugger.scriptFailedToParse", add);
  session.post("Debugger.enable", { maxScriptsCacheSize: 0 });
  session.post("Debugger.setSkipAllPauses", { skip: true });
}

/** @param {string} scriptId */
function sourceOf(scriptId) {
  let text = "";
  // Within one thread the answer comes at once.
  session?.post("Debugger.getScriptSource", { scriptId }, (_, answer) => (text = answer?.scriptSource ?? ""));
  return text;
}

/** @type {Map<string, boolean>} */
const knownWords = new Map();

/** @param {string} word */
function isInSource(word) {
  if (!knownWords.has(word)) knownWords.set(word, [...scripts.values()].some(({ id }) => id && sourceOf(id).includes(word)));
  return knownWords.get(word);
}

/**
 * The program's call that has led here. There is none inside another watched call, which has been checked by itself.
 * @param {Function} entry The frames from this function inwards are the recorder's.
 * @returns {{key: string, through?: string, frames: () => Frame[]} | undefined}
 */
function callers(entry) {
  const callIn = (/** @type {NodeJS.CallSite[]} */ sites) => {
    let through;
    for (const site of sites) {
      const file = pathOf(site.getFileName());
      if (file?.startsWith(__dirname)) return null;
      if (file && isOwn(file)) return { key: `${file} ${site.getPosition()}`, through };
      if (file) through = /.*node_modules.((@[^\\/]+.)?[^\\/]+)/.exec(file)?.[1];
    }
    return undefined;
  };
  const near = callIn(sitesBelow(entry, SHORT_STACK));
  const call = near === undefined ? callIn(sitesBelow(entry, LONG_STACK)) : near;
  return call ? { ...call, frames: () => sitesBelow(entry, LONG_STACK).flatMap(frameOf).slice(0, MAX_FRAMES) } : undefined;
}

/**
 * @param {Function} entry
 * @param {number} limit
 * @returns {NodeJS.CallSite[]}
 */
function sitesBelow(entry, limit) {
  const { prepareStackTrace, stackTraceLimit } = Error;
  const holder = { stack: [] };
  try {
    Error.stackTraceLimit = limit;
    Error.prepareStackTrace = (_, sites) => sites;
    Error.captureStackTrace(holder, entry);
    return holder.stack;
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  }
}

/**
 * @param {NodeJS.CallSite} site
 * @returns {Frame[]}
 */
function frameOf(site) {
  const built = pathOf(site.getFileName());
  if (!built || !isOwn(built)) return [];
  /** @type {Script} */
  const script = scripts.get(built) ?? { files: new Map() };
  scripts.set(built, script);
  const [line, column] = [site.getLineNumber() ?? 1, site.getColumnNumber() ?? 1];
  const mapped = originalOf(script, built, line, column);
  if (mapped) return isOwn(mapped.file) ? [{ ...fileOf(script, mapped.file, mapped.read), ...mapped.place }] : [];
  return [{ ...fileOf(script, built, () => (script.id ? sourceOf(script.id) : readIfOlder(built, STARTED))), line, column }];
}

/**
 * A published package often has its maps and not its sources. Then the script stands for itself.
 * @param {Script} script
 * @param {string} built
 * @param {number} line
 * @param {number} column
 */
function originalOf(script, built, line, column) {
  const map = mapOf(script, built);
  const entry = map?.findEntry(line - 1, column - 1);
  if (!map || !entry || !("originalSource" in entry) || !entry.originalSource) return undefined;
  const { sources, sourcesContent, sourceRoot } = map.payload;
  const named = (sourceRoot ? sourceRoot.replace(/\/?$/, "/") : "") + entry.originalSource;
  // A bundler names its sources from the project's folder, after a scheme of its own.
  const file = pathOf(named) ?? pathOf(new URL(named, script.base).href) ?? path.join(ROOT, named.replace(/^\w+:\/\/[^/]*/, ""));
  if (isOwn(file) && !existsSync(file)) return undefined;
  const builtAt = () => (file === built ? STARTED : statSync(built).mtimeMs + SLACK_MILLISECONDS);
  const read = () => sourcesContent?.[sources.indexOf(entry.originalSource)] ?? readIfOlder(file, builtAt());
  return { file, read, place: { line: entry.originalLine + 1, column: entry.originalColumn + 1 } };
}

/**
 * @param {Script} script
 * @param {string} built
 */
function mapOf(script, built) {
  const { mapUrl } = script;
  script.mapUrl = undefined;
  if (!mapUrl) return script.map;
  try {
    const isInline = mapUrl.startsWith("data:");
    script.base = new URL(isInline ? "" : mapUrl, pathToFileURL(built));
    const text = isInline ? Buffer.from(mapUrl.slice(mapUrl.indexOf(",")), "base64") : readFileSync(script.base);
    script.map = new (require("module").SourceMap)(JSON.parse(text.toString()));
  } catch {
    // Without its map, a script stands for itself.
  }
  return script.map;
}

/**
 * @param {Script} script
 * @param {string} file
 * @param {() => string} read The text that is running, which may no longer be the one on the disk.
 */
function fileOf(script, file, read) {
  let known = script.files.get(file);
  if (!known) {
    const text = read().replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
    const digest = require("crypto").createHash("sha256").update(text).digest("hex").slice(0, 16);
    known = { file: path.relative(ROOT, file).replaceAll(path.sep, "/"), text, digest };
    script.files.set(file, known);
  }
  return known;
}

/**
 * A file that has changed since is taken to be empty, which makes its records stale.
 * @param {string} file
 * @param {number} time
 */
function readIfOlder(file, time) {
  const changedAt = statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
  return changedAt <= time ? readFileSync(file, "utf8") : "";
}

/** @param {string | null | undefined} name */
function pathOf(name) {
  if (name?.startsWith("file:")) return fileURLToPath(name);
  return name && path.isAbsolute(name) ? name : undefined;
}

/** @param {string} file A program that is itself installed in `node_modules` is recorded from inside its folder. */
function isOwn(file) {
  return !file.startsWith(__dirname) && !file.includes("node_modules", file.startsWith(ROOT + path.sep) ? ROOT.length : 0);
}

module.exports = { ROOT, callers, followScripts, isInSource };
