// The source, with its nodes as links.

/** @import { SourceFile } from "./model.js" */
/** @import { Selected } from "./selection.js" */
/** @import { Mark } from "./tokens.js" */
import { fill, find, html } from "./dom.js";
import { linkTo } from "./selection.js";
import { Layout, overlapping } from "./tokens.js";
import { Rows } from "./rows.js";

const LINE_HEIGHT = 22;
/** Of a longer line, only this much around the selection is drawn. */
const MAX_LINE = 2000;

const codeRows = new Rows(find("#code"));
/** @type {Map<SourceFile, Layout>} */
const layouts = new Map();

/**
 * @param {Layout} layout
 * @param {number} start
 * @param {number} end
 */
function coloured({ text, tokens }, start, end) {
  /** @type {(Node | string)[]} */
  const pieces = [];
  for (const token of overlapping(tokens, start, end)) {
    const [from, to] = [Math.max(token.start, start), Math.min(token.end, end)];
    pieces.push(text.slice(start, from), html("span", { class: token.kind }, text.slice(from, to)));
    start = to;
  }
  return [...pieces, text.slice(start, end)];
}

/**
 * @param {Mark} mark
 * @param {string} text
 * @param {Selected} selected
 * @param {number} focus the offset of the selection
 */
function marked({ start, nodes }, text, { before, after, finding }, focus) {
  const has = (/** @type {Selected["before"]} */ set) => nodes.some((node) => set.has(node));
  const role = start === focus ? "current" : has(before) ? "before" : has(after) ? "after" : "";
  if (nodes.length === 0) return html("span", { class: role }, text);
  const step = finding?.path.findIndex(({ node }) => nodes.includes(node)) ?? -1;
  const href = finding && step >= 0 ? linkTo.step(finding.index, step) : linkTo.place(nodes[0]);
  return html("a", { class: `mark ${role}`, href, title: nodes[0].name }, text);
}

/**
 * @param {Layout} layout
 * @param {number} index
 * @param {Selected} selected
 * @param {number} focus
 */
function codeLine(layout, index, selected, focus) {
  const [first, last] = [layout.lineStarts[index], layout.lineEnd(index)];
  const isHere = first <= focus && focus <= last;
  let start = isHere && last - first > MAX_LINE ? Math.max(first, focus - MAX_LINE / 2) : first;
  const end = Math.min(last, start + MAX_LINE);
  const marks = overlapping(layout.marks, start, end).filter((mark) => mark.start >= start);
  // A rule of the derivation can stand where no node does.
  if (isHere && !marks.some((mark) => mark.start === focus)) {
    marks.push({ start: focus, end: layout.wordEnd(focus), nodes: [] });
    marks.sort((a, b) => a.start - b.start);
  }
  /** @type {(Node | string)[]} */
  const pieces = [start > first ? "…" : ""];
  for (const mark of marks) {
    const text = layout.text.slice(mark.start, Math.min(mark.end, end));
    pieces.push(...coloured(layout, start, mark.start), marked(mark, text, selected, focus));
    start = mark.start + text.length;
  }
  pieces.push(...coloured(layout, start, end), end < last ? "…" : "");
  return fill(html("div", { class: isHere ? "line here" : "line", "data-line": index + 1 }), pieces);
}

/**
 * @param {SourceFile} file
 * @param {Selected} selected
 */
export function showCode(file, selected) {
  const layout = layouts.get(file) ?? new Layout(file);
  layouts.set(file, layout);
  const focus = selected.place ? layout.offset(selected.place) : -1;
  codeRows.show(layout.lineStarts.length, LINE_HEIGHT, (index) => codeLine(layout, index, selected, focus));
  codeRows.reveal((selected.place?.line ?? 1) - 1);
  document.querySelector("#code .current")?.scrollIntoView({ block: "nearest", inline: "nearest" });
}
