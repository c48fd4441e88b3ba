// Joins the parts that eosin wrote into the page, and turns their indexes into references.

/** @typedef {"confirmed" | "possible" | "guessed" | "missed"} Status */
/** @typedef {{name: string, text: string, nodes: FlowNode[]}} SourceFile */
/** @typedef {{file: SourceFile, line: number, column: number}} Place */
/** @typedef {Place & {name: string, into: Flow[], outOf: Flow[], sites: FlowNode[], holders: FlowNode[]}} FlowNode */
/** @typedef {{index: number, source: FlowNode, store: FlowNode, status: Status, note: string}} Flow */
/** @typedef {{node: FlowNode, note: string, omitted: number, isGuess: boolean}} Step */
/** @typedef {{rule: string, severity: string, status: Status, message: string, remarks: string[][]}} Verdict */
/** @typedef {Verdict & {index: number, path: Step[]}} Finding */
/** @typedef {[node: number, time: number]} Timed */
/** @typedef {{time: number, state: number, dependencies: Timed[], flows: number}} Side */
/** @typedef {{rule: string, depth: number, line: number, column: number, term: string, result: string | null, left: Side, right: Side | null}} Judgement */
/** @typedef {{rules: Judgement[], states: [cell: string, value: string, write: Timed][][], flows: [Timed, Timed][]}} Derivation */

/**
 * What `part.rs` writes.
 * @typedef {object} Part
 * @property {[name: string, text: string][]} files
 * @property {[file: number, line: number, column: number, name: string][]} nodes
 * @property {[source: number, store: number, status: Status, note: string][]} flows
 * @property {[store: number, site: number][]} pointers
 * @property {(Verdict & {path: (Omit<Step, "node"> & {node: number})[]})[]} findings
 * @property {Derivation | null} derivation
 * @property {string} report
 * @property {string[]} notes
 */

export const model = {
  /** @type {Map<string, SourceFile>} */
  files: new Map(),
  /** @type {Flow[]} */
  flows: [],
  /** @type {Finding[]} */
  findings: [],
  /** @type {(Derivation & {file: SourceFile, nodes: FlowNode[]}) | undefined} */
  derivation: undefined,
  /** @type {string[]} */
  reports: [],
  /** @type {string[]} */
  notes: [],
};

/** @param {[string, string]} file */
function addFile([wanted, text]) {
  let name = wanted;
  // A shrunk program has the name of the one that it came from.
  for (let copy = 2; model.files.has(name); copy++) name = `${wanted} (${copy})`;
  /** @type {SourceFile} */
  const file = { name, text, nodes: [] };
  model.files.set(name, file);
  return file;
}

/** @param {Part} part */
function addPart(part) {
  const files = part.files.map(addFile);
  /** @type {FlowNode[]} */
  const nodes = part.nodes.map(([file, line, column, name]) => {
    return { file: files[file], line, column, name, into: [], outOf: [], sites: [], holders: [] };
  });
  for (const node of nodes) node.file.nodes.push(node);
  for (const [source, store, status, note] of part.flows) {
    const flow = { index: model.flows.length, source: nodes[source], store: nodes[store], status, note };
    for (const list of [model.flows, flow.source.outOf, flow.store.into]) list.push(flow);
  }
  for (const [store, site] of part.pointers) {
    nodes[store].sites.push(nodes[site]);
    nodes[site].holders.push(nodes[store]);
  }
  for (const finding of part.findings) {
    const path = finding.path.map((step) => ({ ...step, node: nodes[step.node] }));
    model.findings.push({ ...finding, index: model.findings.length, path });
  }
  if (part.derivation) model.derivation = { ...part.derivation, file: files[0], nodes };
  if (part.report) model.reports.push(part.report);
  for (const note of part.notes) model.notes.push(note);
}

for (const script of document.querySelectorAll("script.part")) addPart(JSON.parse(script.textContent));

/** @param {Place} place */
export const placeName = ({ file, line, column }) => `${file.name}:${line}:${column}`;

/**
 * A node's name without its file, which the page shows apart.
 * @param {FlowNode} node
 */
export const shortName = (node) => node.name.replaceAll(`@${node.file.name}:`, "@");

/** @type {(node: FlowNode) => FlowNode[]} */
export const sourcesOf = (node) => node.into.map((flow) => flow.source);

/** @type {(node: FlowNode) => FlowNode[]} */
export const storesOf = (node) => node.outOf.map((flow) => flow.store);

/**
 * All that is one step or more from `start`.
 * @param {FlowNode[]} start
 * @param {(node: FlowNode) => FlowNode[]} next
 */
export function reachable(start, next) {
  const reached = new Set(start.flatMap(next));
  for (const node of reached) for (const further of next(node)) reached.add(further);
  return reached;
}
