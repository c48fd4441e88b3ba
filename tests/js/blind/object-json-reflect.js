const merged = Object.assign({}, { mode: 'safe' }, { file: source() });
sink(merged.file); // tainted
sink(merged.mode); // clean
sink(Object.keys(merged)); // clean
sink(Object.entries(merged).map(([key, value]) => `${key}=${value}`).join('&')); // tainted

const overridden = { ...merged, file: 'default.txt' };
sink(overridden.file); // clean

sink(JSON.stringify({ payload: { list: [merged] } })); // tainted
sink(JSON.parse(`{"user":{"name":"${source()}"}}`).user.name); // tainted
sink(JSON.stringify({ id: 1 }, (key, value) => (key === 'id' ? source() : value))); // tainted
sink(JSON.stringify({ toJSON: () => source() })); // tainted

const target = { kind: 'note' };
Reflect.set(target, 'text', source());
sink(Reflect.get(target, 'text')); // tainted
sink(Reflect.get(target, 'kind')); // clean

class Point {
  constructor(label, unit) {
    this.label = label;
    this.unit = unit;
  }
  describe() {
    return this.label;
  }
}
const point = Reflect.construct(Point, [source(), 'cm']);
sink(Reflect.apply(Point.prototype.describe, point, [])); // tainted
sink(point.unit); // clean

const upperCased = Object.fromEntries(Object.entries(merged).map(([key, value]) => [key, value.toUpperCase()]));
sink(upperCased.file); // tainted
sink(JSON.parse(JSON.stringify(merged)).file); // tainted
sink(Object.getOwnPropertyDescriptor(merged, 'file').value); // tainted
JSON.parse(`["${source()}"]`, (_key, value) => {
  sink(value); // tainted
  return value;
});
