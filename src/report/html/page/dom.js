// Building elements. Strings only ever become text nodes, so users' text is never markup.

/** @typedef {Node | string | undefined | false} Child */
/** @typedef {Record<string, string | number | boolean>} Attributes */

/** The characters that would hide or reorder text. */
const UNSAFE = /(?![\t\n])[\p{Cc}\p{Bidi_Control}]/gu;

/** @param {string} text */
export const visible = (text) => text.replace(UNSAFE, (character) => `\\u{${character.charCodeAt(0).toString(16)}}`);

/**
 * @template {Element} T
 * @param {T} parent
 * @param {Child[]} children
 */
export function fill(parent, children) {
  parent.replaceChildren();
  for (const child of children) {
    if (child) parent.append(typeof child === "string" ? visible(child) : child);
  }
  return parent;
}

/**
 * @template {Element} T
 * @param {T} made
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function furnish(made, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  return fill(made, children);
}

/** @type {(tag: string, attributes: Attributes, ...children: Child[]) => HTMLElement} */
export const html = (tag, attributes, ...children) => furnish(document.createElement(tag), attributes, children);

/** @type {(tag: string, attributes: Attributes, ...children: Child[]) => SVGElement} */
export const svg = (tag, attributes, ...children) =>
  furnish(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/**
 * @template {Element} [T=HTMLElement]
 * @param {string} selector
 */
export const find = (selector) => /** @type {T} */ (document.querySelector(selector));

/** @param {string} word */
export const badge = (word) => html("span", { class: `badge ${word}` }, word);

/** @type {(number: number, noun: string) => string} */
export const counted = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

/** @type {(text: string, limit: number) => string} */
export const clipped = (text, limit) => (text.length > limit ? `${text.slice(0, limit - 1)}…` : text);
