// Wires the panes to the address and the keyboard.

import { counted, fill, find, html } from "./dom.js";
import { go, linkTo, readSelection, stepFrom } from "./selection.js";
import { List } from "./list.js";
import { model } from "./model.js";
import { showCode } from "./code.js";
import { showDetails } from "./details.js";
import { showGraph } from "./graph.js";
import { tabs } from "./tabs.js";

const resultList = new List();
/** @type {HTMLSelectElement} */
const fileChooser = find("#file");
const allFiles = [...model.files.values()];
let currentSelection = readSelection();

function showSelection() {
  currentSelection = readSelection();
  const file = currentSelection.file ?? allFiles[fileChooser.selectedIndex];
  showGraph(currentSelection);
  if (file) {
    fileChooser.selectedIndex = allFiles.indexOf(file);
    showCode(file, currentSelection);
  }
  showDetails(currentSelection);
  resultList.select(currentSelection);
}

function switchTheme() {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
}

/** @param {string} name */
const openDialog = (name) => /** @type {HTMLDialogElement} */ (find(`#${name}`)).showModal();

/** @type {Record<string, (() => void) | undefined>} */
const SEARCH_KEYS = {
  Enter() {
    resultList.takeFirst();
    find("#list").focus();
  },
  Escape() {
    resultList.search.value = "";
    resultList.refresh();
    find("#list").focus();
  },
};

/** @type {typeof SEARCH_KEYS} */
const PAGE_KEYS = {
  j: () => resultList.move(1),
  k: () => resultList.move(-1),
  n: () => go(stepFrom(currentSelection, 1)),
  p: () => go(stepFrom(currentSelection, -1)),
  t: switchTheme,
  "/": () => resultList.search.select(),
  "?": () => openDialog("help"),
  Escape: () => go("#"),
};

/** @type {typeof SEARCH_KEYS} */
const LIST_KEYS = {
  ...PAGE_KEYS,
  ArrowDown: PAGE_KEYS.j,
  ArrowUp: PAGE_KEYS.k,
  ArrowLeft: () => resultList.fold(true),
  ArrowRight: () => resultList.fold(false),
};

/** @param {KeyboardEvent} event */
function onKey(event) {
  const { target } = event;
  if (event.ctrlKey || event.metaKey || event.altKey || target === fileChooser || document.querySelector("dialog[open]")) return;
  const action = (target === resultList.search ? SEARCH_KEYS : target === find("#code") ? PAGE_KEYS : LIST_KEYS)[event.key];
  if (!action) return;
  event.preventDefault();
  action();
}

function showHeader() {
  const totals = [...tabs.map((tab) => counted(tab.size, tab.noun)), counted(allFiles.length, "file")];
  fill(find("#command"), [document.body.dataset.command]);
  fill(find("#summary"), [totals.join(" · ")]);
  fill(find("#show-notes"), [counted(model.notes.length, "note")]).hidden = model.notes.length === 0;
  fill(find("#notes ul"), model.notes.map((note) => html("li", {}, note)));
  find("#show-report").hidden = model.reports.length === 0;
  fill(find("#report pre"), [model.reports.join("\n")]);
  for (const name of ["notes", "report", "help"]) find(`#show-${name}`).addEventListener("click", () => openDialog(name));
  find("#theme").addEventListener("click", switchTheme);
}

showHeader();
fill(fileChooser, allFiles.map((file) => html("option", {}, file.name)));
fileChooser.addEventListener("change", () => go(linkTo.file(allFiles[fileChooser.selectedIndex].name)));
addEventListener("hashchange", showSelection);
addEventListener("keydown", onKey);
if (!location.hash && model.findings.length > 0) history.replaceState(null, "", tabs[0].link(0));
showSelection();
