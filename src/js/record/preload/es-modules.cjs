// Module hooks. The exports of an ES module cannot be replaced, so the program imports a module in between.
"use strict";

const { readFileSync } = require("fs");
const { isBuiltin } = require("module");
const { plan } = require("./plan.cjs");

/** After a file's URL, this names the module in between. So `import.meta.resolve` still leads to the file. */
const MARK = "#eosin-watches=";
/** A built-in module has no file. */
const BUILT_IN = "eosin:";

/** @typedef {{url: string, format?: string | null, shortCircuit?: boolean}} Resolved */

/**
 * Older versions of Node.js run hooks asynchronously, and newer ones at once.
 * @param {string} specifier
 * @param {import("module").ResolveHookContext} context
 * @param {(specifier: string, context: import("module").ResolveHookContext) => any} next
 */
function resolve(specifier, context, next) {
  const name = specifier.replace(/^node:/, "");
  if (context.parentURL?.includes(MARK)) return { url: specifier, shortCircuit: true };
  const resolved = next(specifier, context);
  if (!Object.hasOwn(plan.modules, name) || isBuiltin(name) || ![...context.conditions].includes("import")) return resolved;
  const redirect = (/** @type {Resolved} */ found) =>
    found.format === "module" || isBuiltin(found.url)
      ? { url: (isBuiltin(found.url) ? BUILT_IN : "") + found.url + MARK + name, format: "module" }
      : found;
  return resolved instanceof Promise ? resolved.then(redirect) : redirect(resolved);
}

/**
 * @param {string} url
 * @param {import("module").LoadHookContext} context
 * @param {(url: string, context: import("module").LoadHookContext) => any} next
 */
function load(url, context, next) {
  if (!url.includes(MARK)) return next(url, context);
  const [real, name] = url.replace(BUILT_IN, "").split(MARK);
  const text = isBuiltin(real) ? "export default" : readFileSync(new URL(real), "utf8");
  const members = (plan.paths[plan.modules[name]].members ?? []).map(([key]) => key);
  const keys = [...new Set(["default", ...members])];
  const lines = keys.map((key, index) => {
    const watched = `globalThis[Symbol.for("eosin.watchExport")](...${JSON.stringify([name, key])}, real[${JSON.stringify(key)}])`;
    // Even where the name cannot be replaced, what it holds can be watched.
    return `const _${index} = ${watched};${exportsByName(text, key) ? `export { _${index} as ${key} };` : ""}`;
  });
  const from = JSON.stringify(real);
  return { format: "module", source: `import * as real from ${from}; export * from ${from};${lines.join("")}`, shortCircuit: true };
}

/**
 * @param {string} text
 * @param {string} key
 */
function exportsByName(text, key) {
  const declared = String.raw`\s+(async\s+)?((const|let|var|class|function)[\s*]+)?|\s*\*\s*as\s+`;
  const listed = String.raw`\s*\{([^}]*[\s,])?`;
  const word = key.replaceAll("$", "\\$");
  return /^[\w$]+$/.test(key) && new RegExp(String.raw`\bexport((${declared})${word}(?![\w$])|${listed}${word}\s*[,}])`).test(text);
}

module.exports = { load, resolve };
