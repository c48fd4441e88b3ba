// The list of results, with its search and filters.

/** @import { Selected } from "./selection.js" */
/** @import { Tab } from "./tabs.js" */
import { counted, fill, find, html } from "./dom.js";
import { go } from "./selection.js";
import { Rows } from "./rows.js";
import { tabs } from "./tabs.js";

const TAGS = ["error", "warning", "note", "missed", "confirmed", "possible", "guessed"];

export class List {
  /** @type {HTMLInputElement} */
  search = find("#search");
  #rows = new Rows(find("#list"));
  #tab = tabs[0];
  /** @type {number | undefined} */
  #chosen;
  /** @type {number[]} The indexes of the results that pass. */
  #shown = [];
  /** @type {Set<string>} */
  #hiddenTags = new Set();
  /** @type {Map<Tab, string[]>} */
  #texts = new Map();

  constructor() {
    this.search.addEventListener("input", () => this.refresh());
    this.#open(this.#tab);
  }

  /** @param {Selected} selected */
  select(selected) {
    const tab = tabs.find((tab) => tab.chosen(selected) !== undefined) ?? this.#tab;
    if (tab !== this.#tab) this.#open(tab);
    this.#chosen = tab.chosen(selected);
    if (tab.tree && this.#chosen !== undefined) {
      tab.tree.uncover(this.#chosen);
      this.refresh();
    } else this.#draw();
    const at = this.#shown.indexOf(this.#chosen ?? -1);
    if (at >= 0) this.#rows.reveal(at);
  }

  /** @param {1 | -1} direction */
  move(direction) {
    const next = this.#shown[this.#shown.indexOf(this.#chosen ?? -1) + direction];
    if (next !== undefined) go(this.#tab.link(next));
  }

  takeFirst() {
    if (this.#shown.length > 0) go(this.#tab.link(this.#shown[0]));
  }

  /** @param {boolean} isFolded */
  fold(isFolded, index = this.#chosen) {
    if (!this.#tab.tree || index === undefined) return;
    this.#tab.tree.fold(index, isFolded);
    this.refresh();
  }

  refresh() {
    const tab = this.#tab;
    const words = this.search.value.toLowerCase().split(/\s+/).filter(Boolean);
    this.#shown = (words.length === 0 && tab.tree?.uncovered()) || [...Array(tab.size).keys()];
    if (words.length > 0) {
      const texts = this.#texts.get(tab) ?? this.#shown.map((index) => tab.text(index).toLowerCase());
      this.#texts.set(tab, texts);
      this.#shown = this.#shown.filter((index) => words.every((word) => texts[index].includes(word)));
    }
    if (this.#hiddenTags.size > 0) {
      this.#shown = this.#shown.filter((index) => !tab.tags(index).some((tag) => this.#hiddenTags.has(tag)));
    }
    const part = this.#shown.length < tab.size ? `${this.#shown.length.toLocaleString("en")} of ` : "";
    fill(find("#count"), [part + counted(tab.size, tab.noun)]);
    this.#draw();
  }

  /** @param {Tab} tab */
  #open(tab) {
    [this.#tab, this.#chosen] = [tab, undefined];
    fill(find("#tabs"), tabs.map((other) => {
      const button = html("button", { role: "tab", "aria-selected": other === tab }, other.title);
      button.addEventListener("click", () => this.#open(other));
      return button;
    }));
    /** @type {Map<string, number>} */
    const totals = new Map();
    for (let index = 0; index < tab.size; index++) {
      for (const tag of tab.tags(index)) totals.set(tag, (totals.get(tag) ?? 0) + 1);
    }
    fill(find("#filters"), [...totals].sort((a, b) => TAGS.indexOf(a[0]) - TAGS.indexOf(b[0])).map(([tag, total]) => this.#filter(tag, total)));
    this.refresh();
  }

  /**
   * @param {string} tag
   * @param {number} total
   */
  #filter(tag, total) {
    const attributes = { class: `badge ${tag}`, "aria-pressed": !this.#hiddenTags.has(tag) };
    const button = html("button", attributes, `${tag} ${total.toLocaleString("en")}`);
    button.addEventListener("click", () => {
      if (!this.#hiddenTags.delete(tag)) this.#hiddenTags.add(tag);
      button.setAttribute("aria-pressed", `${!this.#hiddenTags.has(tag)}`);
      this.refresh();
    });
    return button;
  }

  #draw() {
    const [tab, shown] = [this.#tab, this.#shown];
    this.#rows.show(shown.length, tab.height, (at, first) => {
      const index = shown[at];
      const attributes = { class: "row", role: "option", "aria-selected": index === this.#chosen };
      const row = html("div", attributes, ...tab.draw(index, shown[first]));
      row.addEventListener("click", ({ target }) => {
        if (target instanceof Element && target.matches(".fold")) this.fold(!tab.tree?.folded.has(index), index);
        else go(tab.link(index));
      });
      return row;
    });
  }
}
