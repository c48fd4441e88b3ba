// What there is to say about the selection.

/** @import { Child } from "./dom.js" */
/** @import { Finding, Flow, FlowNode, Side, Timed } from "./model.js" */
/** @import { Selected } from "./selection.js" */
import { badge, counted, fill, find, html } from "./dom.js";
import { go, linkTo, stepFrom } from "./selection.js";
import { model, placeName, shortName } from "./model.js";

const FIRST_ITEMS = 100;

/**
 * A list or table that draws only its first items until it is asked for more.
 * @template T
 * @param {string} title
 * @param {T[]} items
 * @param {(item: T) => HTMLElement} draw
 * @returns {Child[]}
 */
function section(title, items, draw, tag = "ul") {
  if (items.length === 0) return [];
  const [list, more] = [html(tag, {}), html("button", {})];
  const grow = () => {
    for (const item of items.slice(list.children.length, 4 * list.children.length || FIRST_ITEMS)) list.append(draw(item));
    fill(more, [`${(items.length - list.children.length).toLocaleString("en")} more`]).hidden = items.length === list.children.length;
  };
  more.addEventListener("click", grow);
  grow();
  return [html("h3", {}, title), list, more];
}

/** @type {(href: string, ...content: Child[]) => HTMLElement} */
const item = (href, ...content) => html("li", {}, html("a", { href }, ...content));

/** @type {(text: string) => Child[]} What stands in backquotes is code. */
const prose = (text) => text.split("`").map((piece, index) => (index % 2 === 1 ? html("code", {}, piece) : piece));

/** @type {(text: string) => Child} */
const aside = (text) => text !== "" && html("span", { class: "cut faint" }, text);

/** @type {(node: FlowNode, flow?: Flow) => HTMLElement} */
function nodeItem(node, flow) {
  const where = flow?.note || (model.files.size > 1 ? node.file.name : "");
  return item(linkTo.node(node), html("code", {}, shortName(node)), flow && badge(flow.status), aside(where));
}

/** @param {Selected} selected */
function nodeDetails({ nodes, before, after }) {
  const findings = model.findings.filter(({ path }) => path.some(({ node }) => nodes.includes(node)));
  return [
    html("h2", {}, html("code", {}, shortName(nodes[0])), nodes.length > 1 && ` and ${nodes.length - 1} more here`),
    html("p", { class: "faint" }, placeName(nodes[0])),
    html("p", {}, `It is reached from ${counted(before.size, "node")}, and reaches ${after.size.toLocaleString("en")}.`),
    ...section("Comes from", nodes.flatMap((node) => node.into), (flow) => nodeItem(flow.source, flow)),
    ...section("Goes to", nodes.flatMap((node) => node.outOf), (flow) => nodeItem(flow.store, flow)),
    ...section("May point to", [...new Set(nodes.flatMap((node) => node.sites))], (site) => nodeItem(site)),
    ...section("May be held by", nodes.flatMap((node) => node.holders), (store) => nodeItem(store)),
    ...section("On the path of", findings, ({ index, rule, path }) => {
      const step = path.findIndex(({ node }) => nodes.includes(node));
      return item(linkTo.step(index, step), rule, aside(placeName(path[path.length - 1].node)));
    }),
  ];
}

/**
 * @param {Finding} finding
 * @param {Selected} selected
 */
function findingDetails({ index, rule, severity, status, message, remarks, path }, selected) {
  /** @type {(label: string, direction: 1 | -1) => HTMLElement} */
  const stepper = (label, direction) => {
    const target = stepFrom(selected, direction);
    const button = html("button", target ? {} : { disabled: "" }, label);
    button.addEventListener("click", () => go(target));
    return button;
  };
  const steps = path.flatMap(({ node, note, omitted, isGuess }, step) => {
    const attributes = { href: linkTo.step(index, step), "aria-current": step === selected.step };
    const text = html("span", {}, `${step + 1}. `, ...prose(note));
    return [
      omitted > 0 && html("li", { class: "faint" }, `${counted(omitted, "step")} left out`),
      html("li", {}, html("a", attributes, text, isGuess && badge("guessed"), aside(placeName(node)))),
    ];
  });
  return [
    html("h2", {}, message),
    html("div", { class: "buttons" }, html("code", {}, rule), badge(severity), badge(status)),
    html("h3", {}, "Path"),
    html("div", { class: "buttons" }, stepper("← Back", -1), stepper("Next →", 1)),
    html("ol", {}, ...steps),
    ...remarks.flatMap(([title, text]) => [html("h3", {}, title), html("p", {}, ...prose(text))]),
  ];
}

/**
 * @param {NonNullable<typeof model.derivation>} derivation
 * @param {number} index
 */
function ruleDetails({ rules, states, flows, nodes }, index) {
  const { rule, term, result, left, right } = rules[index];
  const timed = (/** @type {Timed} */ [node, time]) => html("a", { href: linkTo.node(nodes[node]) }, `${nodes[node].name} [${time}]`);
  const row = (/** @type {Child[]} */ cells, changed = false) =>
    html("tr", { class: changed ? "changed" : "" }, ...cells.map((cell) => html("td", {}, cell)));
  const earlier = new Map(states[left.state].map(([cell, , [, time]]) => [cell, time]));
  /** @type {(title: string, side: Side) => Child[]} */
  const sideDetails = (title, { time, state, dependencies }) => [
    html("h2", { class: "side" }, title),
    html("p", { class: "faint" }, `τ has ${counted(time, "atom")}${states[state].length === 0 ? ", and the state is empty" : ""}.`),
    ...section("State, and last writes", states[state], ([cell, value, write]) =>
      row([`${cell} = ${value}`, timed(write)], earlier.get(cell) !== write[1]), "table"),
    ...section("Dependencies", dependencies, (node) => row([timed(node)]), "table"),
  ];
  return [
    html("h2", {}, rule),
    html("p", {}, html("code", {}, `${term}  →  ${right ? (result ?? "a state") : "?"}`)),
    ...sideDetails("Before", left),
    ...(right ? sideDetails("After", right) : [html("p", {}, "The derivation stops before this rule ends.")]),
    ...section("Flows made", flows.slice(left.flows, right?.flows), ([source, store]) => row([timed(source), "→", timed(store)]), "table"),
  ];
}

/**
 * @param {Selected} selected
 * @returns {Child[]}
 */
function detailsOf(selected) {
  if (selected.finding) return findingDetails(selected.finding, selected);
  if (model.derivation && selected.rule !== undefined) return ruleDetails(model.derivation, selected.rule);
  if (selected.nodes.length > 0) return nodeDetails(selected);
  const meanings = [
    ["confirmed", "A run made it."],
    ["possible", "The analysis allows it, and no run is known to make it."],
    ["guessed", "It passes a call that has no code and no model."],
    ["missed", "A run made it, and the analysis does not have it."],
  ];
  return [
    html("h2", {}, "Where can this value end up?"),
    html("p", {}, "Select something that is underlined in the code, or a result in the list."),
    html("h3", {}, "A flow can be"),
    ...meanings.map(([status, meaning]) => html("p", {}, badge(status), ` ${meaning}`)),
  ];
}

/** @param {Selected} selected */
export function showDetails(selected) {
  fill(find("#details"), detailsOf(selected));
  document.querySelector('#details [aria-current="true"]')?.scrollIntoView({ block: "nearest" });
}
