// Whether a client's string could do harm where it has landed in a sink's argument.
"use strict";

/**
 * With `none`, no string does harm there. With `possible`, another string might, unless a guard keeps it out.
 * With `shown`, this one is of a kind that no correct guard lets through.
 * @typedef {"none" | "possible" | "shown"} Harm
 */

/** No sanitizer for HTML leaves these. */
const SCRIPT = /<script|<[a-z][^<>]*\son[a-z]+\s*=/i;

/**
 * @param {string | null} language
 * @param {string} before The argument's text up to the string.
 * @param {string} sent
 * @returns {Harm}
 */
function harmOf(language, before, sent) {
  // The program may have made it a number.
  if (!Number.isNaN(Number(sent))) return "none";
  const shownIf = (/** @type {boolean} */ isSo) => (isSo ? "shown" : "possible");
  switch (language) {
    case "sql":
      return shownIf(sent.includes(openQuote(before) ?? ";"));
    case "shell":
      return shownIf({ "'": /'/, '"': /["$`]/, "`": /[;|&$`]/ }[openQuote(before) ?? "`"].test(sent));
    case "code":
      return shownIf(sent.includes(openQuote(before) ?? ";"));
    case "sniffed-html":
    case "html-body":
      return (before + sent).trimStart().startsWith("<") ? shownIf(SCRIPT.test(sent)) : "none";
    case "html-chunk":
      return /^(data|event):/.test(before) ? "none" : shownIf(SCRIPT.test(sent));
    case "html":
    case "html-string":
      return shownIf(SCRIPT.test(sent));
    case "path":
    case "folder":
      return shownIf(sent.startsWith("../"));
    case "url":
      return /^(\/(?!\/)|.*[?#]|.*\/\/.*\/|[^:/]+\/)/s.test(before) || (before + sent).match(/^\/(?!\/)/) ? "none" : "possible";
    case "filter":
      return "none";
    default:
      return "possible";
  }
}

/**
 * @param {string} text
 * @returns {"'" | '"' | "`" | undefined}
 */
function openQuote(text) {
  /** @type {ReturnType<typeof openQuote>} */
  let open;
  for (const [found] of text.matchAll(/\\.|['"`]/gs)) {
    if (found === open) open = undefined;
    else if (!open && (found === "'" || found === '"' || found === "`")) open = found;
  }
  return open;
}

module.exports = { harmOf };
