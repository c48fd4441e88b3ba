// The strings that a request has brought.
"use strict";

const { unescape } = require("querystring");

/** A shorter one is too likely to be somewhere by chance. */
const MIN_LENGTH = 4;
const MAX_STRINGS = 500;
/** Every client sends these, with the same few words that programs have too. */
const PROTOCOL_HEADERS = /^(:|accept|content-|sec-|(connection|cache-control|pragma|transfer-encoding|te|keep-alive|upgrade)$)/i;

class Sent {
  /** @type {Set<string>} */
  strings = new Set();
  /** @type {Set<string>} The keys that start with `$`, as the operators of a filter do. */
  operators = new Set();
  /** @type {Set<string>} Those that only the URL's path has. They may be words of the route. */
  ofPath = new Set();

  /** @param {import("./requests.cjs").Request} request */
  constructor({ url, message, chunks }) {
    const [path] = url.split("?", 1);
    this.addForm(url.slice(path.length + 1));
    let type = "";
    for (let index = 0; index < message.rawHeaders.length; index += 2) {
      const [name, value] = [message.rawHeaders[index].toLowerCase(), String(message.rawHeaders[index + 1])];
      if (name === "content-type") type = value;
      if (name === "cookie") for (const pair of value.split(";")) this.addEncoded(pair.slice(pair.indexOf("=") + 1));
      if (name === "authorization") this.add(value.slice(value.indexOf(" ") + 1));
      if (!PROTOCOL_HEADERS.test(name)) this.add(value);
    }
    if (chunks.length > 0) this.addBody((chunks.length === 1 ? chunks[0] : Buffer.concat(chunks)).toString(), type);
    for (const segment of path.split("/")) {
      if (!this.strings.has(segment)) this.ofPath.add(segment);
      this.addEncoded(segment);
    }
    this.addEncoded(url);
    this.addEncoded(path);
  }

  /** @param {string} text */
  add(text) {
    const trimmed = text.trim();
    if (trimmed.length >= MIN_LENGTH && this.strings.size < MAX_STRINGS) this.strings.add(trimmed);
  }

  /** @param {string} text */
  addEncoded(text) {
    this.add(text);
    if (text.includes("%")) this.add(unescape(text));
  }

  /** @param {string} text */
  addForm(text) {
    if (text === "") return;
    for (const [key, value] of new URLSearchParams(text)) {
      this.add(value);
      for (const operator of key.match(/\$\w+/g) ?? []) this.operators.add(operator);
    }
  }

  /**
   * @param {string} text
   * @param {string} type
   */
  addBody(text, type) {
    if (type.includes("urlencoded")) return this.addForm(text);
    const boundary = type.includes("boundary") && /boundary="?([^";]+)/.exec(type)?.[1];
    if (boundary) return this.addParts(text.split(`--${boundary}`));
    this.add(text);
    try {
      const pending = [JSON.parse(text)];
      for (const value of pending) {
        if (typeof value === "string") this.add(value);
        if (typeof value !== "object") continue;
        for (const key in value) {
          if (key.startsWith("$")) this.operators.add(key);
          pending.push(value[key]);
        }
      }
    } catch {
      // It is no JSON, or not all of it has come yet.
    }
  }

  /** @param {string[]} parts */
  addParts(parts) {
    for (const part of parts) {
      const [head] = part.split("\r\n\r\n", 1);
      this.add(/filename="([^"]*)"/.exec(head)?.[1] ?? "");
      this.add(part.slice(head.length));
    }
  }
}

module.exports = { Sent };
