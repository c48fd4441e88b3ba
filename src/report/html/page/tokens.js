// A file's lines and tokens, and where its nodes stand in them.

/** @import { FlowNode, Place, SourceFile } from "./model.js" */

/** A comment, a string, a number, a word or `{}`. That is close enough for both languages. */
const TOKEN =
  /(\/\/.*|\/\*[^]*?(?:\*\/|$))|("[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\\\n]*(?:\\.[^'\\\n]*)*'|`[^`\\]*(?:\\[^][^`\\]*)*`)|(\d[\w.]*)|([\p{L}_$][\p{L}\p{N}_$]*|\{\})/gu;
const WORD = /^(?:[\p{L}\p{N}_$]+|\{\}|.)/u;
const KEYWORDS = new Set(
  `as async await break case catch class const continue default delete do else export extends false finally for from
   function if import in instanceof interface let new null of return skip static switch then this throw true try
   type typeof undefined var void while yield`.split(/\s+/),
);
const MAX_WORD = 200;

/** @typedef {{start: number, end: number, kind: string}} Token */
/** @typedef {{start: number, end: number, nodes: FlowNode[]}} Mark */

/**
 * The spans that overlap `start..end`, of a sorted list.
 * @template {{start: number, end: number}} T
 * @param {T[]} spans
 * @param {number} start
 * @param {number} end
 */
export function overlapping(spans, start, end) {
  let [low, high] = [0, spans.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (spans[middle].end <= start) low = middle + 1;
    else high = middle;
  }
  while (high < spans.length && spans[high].start < end) high++;
  return spans.slice(low, high);
}

export class Layout {
  lineStarts = [0];
  /** @type {Token[]} */
  tokens = [];
  /** @type {Mark[]} */
  marks = [];

  /** @param {SourceFile} file */
  constructor(file) {
    this.text = file.text;
    for (const { index } of this.text.matchAll(/\n/g)) this.lineStarts.push(index + 1);
    for (const { 0: all, 1: comment, 2: string, 3: number, index } of this.text.matchAll(TOKEN)) {
      const isKeyword = KEYWORDS.has(all) && this.text[index - 1] !== ".";
      const kind = comment ? "comment" : string ? "string" : number ? "number" : isKeyword && "keyword";
      if (kind) this.tokens.push({ start: index, end: index + all.length, kind });
    }
    this.#placeMarks(file.nodes.toSorted((a, b) => a.line - b.line || a.column - b.column));
  }

  /** @param {Place} place */
  offset({ line, column }) {
    return this.#advance(this.lineStarts[line - 1], column - 1);
  }

  /** @param {number} index from 0 */
  lineEnd(index) {
    return (this.lineStarts[index + 1] ?? this.text.length + 1) - 1;
  }

  /** @param {number} start */
  wordEnd(start) {
    return start + (WORD.exec(this.text.slice(start, start + MAX_WORD))?.[0].length ?? 1);
  }

  /**
   * Columns count Unicode scalar values, and strings count UTF-16 units.
   * @param {number} offset
   * @param {number} columns
   */
  #advance(offset, columns) {
    for (; columns > 0; columns--) offset += (this.text.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
    return offset;
  }

  /** @param {FlowNode[]} sorted */
  #placeMarks(sorted) {
    let [previous, start] = [{ line: 0, column: 0 }, 0];
    for (const node of sorted) {
      start = node.line === previous.line ? this.#advance(start, node.column - previous.column) : this.offset(node);
      previous = node;
      const last = this.marks.at(-1);
      if (last?.start === start) last.nodes.push(node);
      else {
        if (last) last.end = Math.min(last.end, start);
        this.marks.push({ start, end: this.wordEnd(start), nodes: [node] });
      }
    }
  }
}
