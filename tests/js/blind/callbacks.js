function withTransaction(work) {
  const tx = { id: 'tx-1' };
  return work(tx);
}
sink(withTransaction((tx) => tx.id + source())); // tainted
sink(withTransaction((tx) => tx.id)); // clean

function lookup(key, done) {
  if (!key) return done('missing key');
  done(null, { key, region: 'eu' });
}
lookup(source(), (err, record) => {
  sink(err); // clean
  sink(record.key); // tainted
  sink(record.region); // clean
});

function each(list, visit) {
  for (let i = 0; i < list.length; i++) visit(list[i], i);
}
each([source()], (item, index) => {
  sink(item); // tainted
  sink(index); // clean
});
each(['north', 'south'], (item) => {
  sink(item); // clean
});

const pipe = (...steps) => (input) => steps.reduce((value, step) => step(value), input);
const slugify = pipe((s) => s.trim(), (s) => s.toLowerCase(), (s) => s.replace(/\s+/g, '-'));
sink(slugify(source())); // tainted

function once(fn) {
  let called = false, result;
  return (...args) => {
    if (!called) {
      called = true;
      result = fn(...args);
    }
    return result;
  };
}
const getToken = once(() => source());
const getVersion = once(() => '1.4.0');
sink(getToken()); // tainted
sink(getVersion()); // clean
