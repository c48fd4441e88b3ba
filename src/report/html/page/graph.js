// The neighbourhood of the selection, drawn from left to right.

/** @import { Finding, FlowNode, Status } from "./model.js" */
/** @import { Selected } from "./selection.js" */
import { clipped, fill, find, svg } from "./dom.js";
import { linkTo } from "./selection.js";
import { placeName, shortName, sourcesOf, storesOf } from "./model.js";

const BOX = { width: 138, height: 24, across: 168, down: 32, characters: 18 };
const STEPS_EACH_WAY = 2;
const MAX_IN_COLUMN = 5;

/** @typedef {{label: string, title: string, href?: string, role: string, column: number, row: number}} Box */
/** @typedef {{boxes: Box[], edges: [Box, Box, Status][]}} Drawing */

/**
 * @param {FlowNode} node
 * @param {number} column 0 for the selection
 * @param {number} row
 * @param {string} href
 * @returns {Box}
 */
function boxOf(node, column, row, href) {
  const role = column < 0 ? "before" : column > 0 ? "after" : "current";
  return { label: shortName(node), title: `${node.name} in ${placeName(node)}`, href, role, column, row };
}

/**
 * @param {Finding} finding
 * @param {number} step
 * @returns {Drawing}
 */
function pathDrawing({ path, index, status }, step) {
  const first = Math.max(0, Math.min(step - STEPS_EACH_WAY, path.length - 2 * STEPS_EACH_WAY - 1));
  const steps = path.slice(first, first + 2 * STEPS_EACH_WAY + 1);
  const boxes = steps.map(({ node, note }, at) => {
    const box = boxOf(node, first + at - step, 0, linkTo.step(index, first + at));
    return { ...box, label: note.split("`")[1] ?? box.label };
  });
  const statusAt = (/** @type {number} */ at) => (steps[at].isGuess ? "guessed" : status === "guessed" ? "possible" : status);
  return { boxes, edges: boxes.slice(1).map((box, at) => [boxes[at], box, statusAt(at + 1)]) };
}

/**
 * @param {FlowNode[]} selected
 * @returns {Drawing}
 */
function neighbourhood(selected) {
  /** @type {Map<FlowNode, Box>} */
  const drawn = new Map();
  /** @type {Box[]} */
  const boxes = [];
  /** @type {(nodes: FlowNode[], column: number) => FlowNode[]} */
  const addColumn = (nodes, column) => {
    const fresh = [...new Set(nodes)].filter((node) => !drawn.has(node));
    const shown = fresh.length > MAX_IN_COLUMN ? fresh.slice(0, MAX_IN_COLUMN - 1) : fresh;
    const top = -(Math.min(fresh.length, MAX_IN_COLUMN) - 1) / 2;
    shown.forEach((node, row) => drawn.set(node, boxOf(node, column, top + row, linkTo.node(node))));
    const label = `${fresh.length - shown.length} more`;
    if (shown !== fresh) boxes.push({ label, title: label, role: "faint", column, row: top + shown.length });
    return shown;
  };
  let left = addColumn(selected, 0);
  let right = left;
  for (let column = 1; column <= STEPS_EACH_WAY; column++) {
    left = addColumn(left.flatMap(sourcesOf), -column);
    right = addColumn(right.flatMap(storesOf), column);
  }
  /** @type {Drawing["edges"]} */
  const edges = [];
  for (const [node, from] of drawn) {
    for (const { store, status } of node.outOf) {
      const to = drawn.get(store);
      if (to) edges.push([from, to, status]);
    }
  }
  return { boxes: [...drawn.values(), ...boxes], edges };
}

/** @param {Drawing["edges"][0]} edge */
function arrow([from, to, status]) {
  const [x1, y1] = [from.column * BOX.across + BOX.width / 2, from.row * BOX.down];
  const [x2, y2] = [to.column * BOX.across - BOX.width / 2 - 2, to.row * BOX.down];
  // An arrow that skips a column, or goes back, swings below the boxes in its way.
  const [reach, dip] = to.column === from.column + 1 ? [14, 0] : [40, BOX.down];
  const d = `M${x1} ${y1} C${x1 + reach} ${y1 + dip} ${x2 - reach} ${y2 + dip} ${x2} ${y2}`;
  return svg("path", { class: `edge ${status}`, d, "marker-end": "url(#tip)" }, svg("title", {}, status));
}

/** @param {Box} box */
function drawBox({ label, title, href, role, column, row }) {
  const [x, y] = [column * BOX.across, row * BOX.down];
  const outline = { x: x - BOX.width / 2, y: y - BOX.height / 2, width: BOX.width, height: BOX.height, rx: 6 };
  const content = [svg("title", {}, title), svg("rect", outline), svg("text", { x, y }, clipped(label, BOX.characters))];
  return href ? svg("a", { class: role, href }, ...content) : svg("g", { class: role }, ...content);
}

/** @param {Selected} selected */
export function showGraph({ finding, step, nodes }) {
  const graph = find("#graph");
  const { boxes, edges } = finding ? pathDrawing(finding, step) : neighbourhood(nodes);
  graph.toggleAttribute("hidden", boxes.length === 0);
  if (boxes.length === 0) return;
  const columns = boxes.map((box) => box.column);
  const [first, last] = [Math.min(...columns), Math.max(...columns)];
  const height = (Math.max(...boxes.map((box) => box.row)) * 2 + 3) * BOX.down;
  const width = Math.max((last - first + 1) * BOX.across, graph.clientWidth);
  graph.style.height = `${height}px`;
  graph.setAttribute("viewBox", `${((first + last) * BOX.across - width) / 2} ${-height / 2} ${width} ${height}`);
  const tip = { id: "tip", viewBox: "0 0 8 8", refX: 7, refY: 4, markerWidth: 5, markerHeight: 5, orient: "auto" };
  fill(graph, [svg("marker", tip, svg("path", { d: "M0 0L8 4L0 8z" })), ...edges.map(arrow), ...boxes.map(drawBox)]);
}
