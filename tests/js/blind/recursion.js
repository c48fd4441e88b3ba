function textOf(node) {
  return node.text + node.children.map(textOf).join('');
}
function tagsOf(node) {
  return [node.tag, ...node.children.flatMap(tagsOf)];
}
const leaf = { tag: 'b', text: source(), children: [] };
const tree = { tag: 'div', text: '', children: [{ tag: 'p', text: 'Hi ', children: [leaf] }] };
sink(textOf(tree)); // tainted
sink(tagsOf(tree)); // clean

function pad(text, width) {
  return text.length >= width ? text : pad(' ' + text, width);
}
sink(pad(source(), 12)); // tainted
sink(pad('total', 12)); // clean

function parseList(tokens) {
  return tokens.length ? [parseItem(tokens), ...parseList(tokens)] : [];
}
function parseItem(tokens) {
  const token = tokens.shift();
  return token === '(' ? parseList(tokens) : token;
}
sink(parseList(['a', '(', source()])); // tainted

function rotate(a, b, c, turns) {
  if (turns === 0) return a;
  return rotate(b, c, a, turns - 1);
}
sink(rotate('x', 'y', source(), 2)); // tainted

let history = null;
for (const entry of [source(), 'second', 'third']) history = { entry, kind: 'visit', older: history };
const oldest = (node) => (node.older ? oldest(node.older) : node);
sink(oldest(history).entry); // tainted
sink(oldest(history).kind); // clean

function deepClone(value) {
  if (typeof value !== 'object' || value === null) return value;
  const copy = Array.isArray(value) ? [] : {};
  for (const key of Object.keys(value)) copy[key] = deepClone(value[key]);
  return copy;
}
sink(deepClone({ db: { hosts: [source()] } }).db.hosts[0]); // tainted
