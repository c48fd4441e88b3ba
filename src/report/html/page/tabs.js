// The kinds of results that the list can show.

/** @import { Child } from "./dom.js" */
/** @import { Judgement } from "./model.js" */
/** @import { Selected } from "./selection.js" */
import { badge, html } from "./dom.js";
import { linkTo } from "./selection.js";
import { model, placeName, shortName } from "./model.js";

/**
 * @typedef {object} Tab
 * @property {string} title
 * @property {string} noun
 * @property {number} size
 * @property {number} height of a row
 * @property {(index: number) => string[]} tags what the filters go by
 * @property {(index: number) => string} text what the search looks in
 * @property {(index: number, first: number) => Child[]} draw gets the first row that is drawn too
 * @property {(index: number) => string} link
 * @property {(selected: Selected) => number | undefined} chosen
 * @property {Tree} [tree]
 */

const UNFOLDED_AT_FIRST = 200;
const INDENT = { pixels: 10, maxLevels: 14, levelsOutward: 5 };

/** Which rules of a derivation are folded. The rules are in pre-order. */
export class Tree {
  /** @type {Set<number>} */
  folded = new Set();

  /** @param {Judgement[]} rules */
  constructor(rules) {
    this.parents = rules.map(() => -1);
    this.ends = rules.map(() => rules.length);
    /** @type {number[]} */
    const open = [];
    rules.forEach(({ depth }, index) => {
      for (const finished of open.splice(depth)) this.ends[finished] = index;
      this.parents[index] = open.at(-1) ?? -1;
      open.push(index);
    });
    // A long run starts with its statements folded, and the rules that order them open.
    rules.forEach(({ rule }, index) => {
      if (rules.length > UNFOLDED_AT_FIRST && !/^(Seq|If|While)/.test(rule)) this.fold(index, true);
    });
  }

  /** @param {number} index */
  hasPremises(index) {
    return this.ends[index] > index + 1;
  }

  /**
   * @param {number} index
   * @param {boolean} isFolded
   */
  fold(index, isFolded) {
    if (isFolded && this.hasPremises(index)) this.folded.add(index);
    else this.folded.delete(index);
  }

  /** @param {number} index */
  uncover(index) {
    for (let parent = this.parents[index]; parent >= 0; parent = this.parents[parent]) this.folded.delete(parent);
  }

  uncovered() {
    const shown = [];
    for (let index = 0; index < this.ends.length; index = this.folded.has(index) ? this.ends[index] : index + 1) shown.push(index);
    return shown;
  }
}

/** @type {(...children: Child[]) => HTMLElement} */
const rowLine = (...children) => html("div", {}, ...children);

/** @returns {Tab} */
function findingsTab() {
  const { findings } = model;
  const sink = (/** @type {number} */ index) => findings[index].path[findings[index].path.length - 1].node;
  return {
    title: "Findings",
    noun: "finding",
    size: findings.length,
    height: 48,
    tags: (index) => [findings[index].severity, findings[index].status],
    text: (index) => [findings[index].rule, findings[index].message, ...findings[index].path.map(({ node }) => `${node.name} ${placeName(node)}`)].join(" "),
    draw: (index) => [
      rowLine(html("span", { class: "cut" }, findings[index].rule), badge(findings[index].status)),
      rowLine(html("span", { class: "cut faint" }, placeName(sink(index)))),
    ],
    link: (index) => linkTo.step(index, findings[index].path.length - 1),
    chosen: (selected) => selected.finding?.index,
  };
}

/** @returns {Tab} */
function flowsTab() {
  const { flows } = model;
  const hasFiles = model.files.size > 1;
  const arrowOf = (/** @type {number} */ index) => `${shortName(flows[index].source)} → ${shortName(flows[index].store)}`;
  return {
    title: "Flows",
    noun: "flow",
    size: flows.length,
    height: hasFiles ? 44 : 28,
    tags: (index) => [flows[index].status],
    text: (index) => `${arrowOf(index)} ${hasFiles ? flows[index].store.file.name : ""}`,
    draw: (index) => [
      rowLine(html("code", { class: "cut", title: arrowOf(index) }, arrowOf(index)), badge(flows[index].status)),
      hasFiles && rowLine(html("span", { class: "cut faint" }, flows[index].store.file.name)),
    ],
    link: linkTo.flow,
    chosen: (selected) => selected.flow?.index,
  };
}

/**
 * @param {Judgement[]} rules
 * @returns {Tab}
 */
function derivationTab(rules) {
  const tree = new Tree(rules);
  return {
    title: "Derivation",
    noun: "rule",
    size: rules.length,
    height: 24,
    tags: () => [],
    text: (index) => `${rules[index].rule} ${rules[index].term}`,
    draw: (index, first) => {
      // A derivation is as deep as the run is long, so the margin moves with the view.
      const level = rules[index].depth - Math.max(0, rules[first].depth - INDENT.levelsOutward);
      const line = rowLine(
        html("span", { class: "fold" }, tree.hasPremises(index) && (tree.folded.has(index) ? "▸" : "▾")),
        html("b", {}, rules[index].rule),
        html("code", { class: "cut faint" }, rules[index].term),
      );
      line.style.paddingLeft = `${Math.min(Math.max(level, 0), INDENT.maxLevels) * INDENT.pixels}px`;
      return [line];
    },
    link: linkTo.rule,
    chosen: (selected) => selected.rule,
    tree,
  };
}

const wantedTabs = [derivationTab(model.derivation?.rules ?? []), findingsTab(), flowsTab()].filter((tab) => tab.size > 0);

export const tabs = wantedTabs.length > 0 ? wantedTabs : [document.body.dataset.command === "taint" ? findingsTab() : flowsTab()];
