// The selection lives in the address, so each one has a link and the back button works.

/** @import { Finding, Flow, FlowNode, Place, SourceFile } from "./model.js" */
import { model, reachable, sourcesOf, storesOf } from "./model.js";

/**
 * @typedef {object} Selected
 * @property {SourceFile} [file]
 * @property {Place} [place]
 * @property {FlowNode[]} nodes
 * @property {Set<FlowNode>} before where the value comes from
 * @property {Set<FlowNode>} after where it goes
 * @property {Flow} [flow]
 * @property {Finding} [finding]
 * @property {number} step of the finding
 * @property {number} [rule] of the derivation
 */

/** @param {Record<string, string>} keys */
const link = (keys) => `#${new URLSearchParams(keys)}`;

export const linkTo = {
  file: (/** @type {string} */ file) => link({ file }),
  place: (/** @type {Place} */ { file, line, column }) => link({ file: file.name, at: `${line}:${column}` }),
  node: (/** @type {FlowNode} */ node) => link({ file: node.file.name, node: node.name }),
  flow: (/** @type {number} */ index) => link({ flow: `${index + 1}` }),
  rule: (/** @type {number} */ index) => link({ rule: `${index + 1}` }),
  step: (/** @type {number} */ finding, /** @type {number} */ step) =>
    link({ finding: `${finding + 1}`, step: `${step + 1}` }),
};

/**
 * @param {FlowNode[]} nodes
 * @returns {Selected}
 */
function around(nodes) {
  const [before, after] = [reachable(nodes, sourcesOf), reachable(nodes, storesOf)];
  return { file: nodes[0]?.file, place: nodes[0], nodes, before, after, step: 0 };
}

/**
 * Only its own path is marked: paths that cross in a function belong to different calls.
 * @param {Finding} finding
 * @param {number} wanted
 * @returns {Selected}
 */
function along(finding, wanted) {
  const nodes = finding.path.map((step) => step.node);
  const step = wanted in nodes ? wanted : nodes.length - 1;
  const [before, after] = [new Set(nodes.slice(0, step)), new Set(nodes.slice(step + 1))];
  return { file: nodes[step].file, place: nodes[step], nodes: [nodes[step]], before, after, finding, step };
}

/**
 * A link that names nothing selects nothing.
 * @returns {Selected}
 */
export function readSelection() {
  const keys = new URLSearchParams(location.hash.slice(1));
  const index = (/** @type {string} */ key) => Number(keys.get(key)) - 1;
  const [finding, flow] = [model.findings[index("finding")], model.flows[index("flow")]];
  if (finding) return along(finding, index("step"));
  if (flow) return { ...around([flow.store]), flow };
  const judgement = model.derivation?.rules[index("rule")];
  if (model.derivation && judgement) {
    const { file } = model.derivation;
    return { ...around([]), file, place: { ...judgement, file }, rule: index("rule") };
  }
  const file = model.files.get(keys.get("file") ?? "");
  const [name, at] = [keys.get("node"), keys.get("at")];
  const nodes = file?.nodes.filter((node) => node.name === name || `${node.line}:${node.column}` === at);
  return { ...around(nodes ?? []), file };
}

/**
 * The link that is one step with the value, or against it.
 * @param {Selected} selected
 * @param {1 | -1} direction
 */
export function stepFrom({ finding, step, nodes }, direction) {
  if (finding) return step + direction in finding.path ? linkTo.step(finding.index, step + direction) : undefined;
  const next = nodes.flatMap(direction > 0 ? storesOf : sourcesOf).find((node) => !nodes.includes(node));
  return next && linkTo.node(next);
}

/** @param {string | undefined} target */
export function go(target) {
  if (target) location.hash = target;
}
