// More objects and functions meet here than one value keeps apart.
const objects = [
  { text: 'plain' }, { text: 'plain' }, { text: 'plain' }, { text: 'plain' }, { text: 'plain' }, { text: 'plain' },
  { text: 'plain' }, { text: 'plain' }, { text: 'plain' }, { text: 'plain' }, { text: 'plain' }, { text: 'plain' },
  { text: 'plain' }, { text: 'plain' }, { text: 'plain' }, { text: 'plain' }, { text: 'plain' }, { text: 'plain' },
  { text: 'plain' }, { text: 'plain' }, { text: 'plain' }, { text: 'plain' }, { text: 'plain' }, { text: 'plain' },
  { text: 'plain' }, { text: 'plain' }, { text: 'plain' }, { text: 'plain' }, { text: 'plain' }, { text: 'plain' },
  { text: 'plain' }, { text: 'plain' }, { text: 'plain' }, { text: 'plain' }, { text: 'plain' }, { text: 'plain' },
  { text: 'plain' }, { text: 'plain' }, { text: 'plain' }, { text: 'plain' }, { text: 'plain' }, { text: 'plain' },
  { text: 'plain' }, { text: 'plain' }, { text: 'plain' }, { text: 'plain' }, { text: 'plain' }, { text: 'plain' },
  { text: 'plain' }, { text: 'plain' }, { text: 'plain' }, { text: 'plain' }, { text: 'plain' }, { text: 'plain' },
  { text: 'plain' }, { text: 'plain' }, { text: 'plain' }, { text: 'plain' }, { text: 'plain' }, { text: 'plain' },
  { text: source(), get loud() { return this.text + '!'; } },
];
for (const object of objects) {
  sink(object.text); // tainted
  sink(object.loud); // tainted
  sink(object.other); // clean
}

const functions = [
  () => 0, () => 0, () => 0, () => 0, () => 0, () => 0, () => 0, () => 0, () => 0, () => 0,
  () => 0, () => 0, () => 0, () => 0, () => 0, () => 0, () => 0, () => 0, () => 0, () => 0,
  () => 0, () => 0, () => 0, () => 0, () => 0, () => 0, () => 0, () => 0, () => 0, () => 0,
  () => 0, () => 0, () => 0, () => 0, () => 0, () => 0, () => 0, () => 0, () => 0, () => 0,
  () => 0, () => 0, () => 0, () => 0, () => 0, () => 0, () => 0, () => 0, () => 0, () => 0,
  () => 0, () => 0, () => 0, () => 0, () => 0, () => 0, () => 0, () => 0, () => 0, () => 0,
  encodeURI,
];
for (const apply of functions) sink(apply(source())); // tainted

const owners = [...functions, JSON];
for (const owner of owners) sink(owner.stringify?.(source())); // tainted
