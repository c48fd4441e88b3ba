function createCell(initial) {
  let value = initial;
  return [() => value, (next) => { value = next; }];
}
const [getQuery, setQuery] = createCell('');
const [getTheme, setTheme] = createCell('light');
setQuery(source());
setTheme('dark');
sink(getQuery()); // tainted
sink(getTheme()); // clean

const prefixer = (prefix) => (separator) => (text) => prefix + separator + text;
sink(prefixer(source())(': ')('started')); // tainted
sink(prefixer('app')(': ')('started')); // clean

function lateBinding() {
  let user = 'anonymous';
  const report = () => {
    sink(user); // tainted
  };
  user = source();
  report();
}
lateBinding();

function collect() {
  let last = 'nothing';
  function remember(value) {
    last = value;
  }
  sink(last); // clean (reported)
  remember(source());
  sink(last); // tainted
}
collect();

const label = source();
function shadowed() {
  const label = 'fixed';
  return () => label;
}
sink(shadowed()()); // clean

const thunks = [];
for (const part of ['a', label]) thunks.push(() => part);
sink(thunks.map((thunk) => thunk())); // tainted

function memoize(compute) {
  const cache = new Map();
  return (key) => {
    if (!cache.has(key)) cache.set(key, compute(key));
    return cache.get(key);
  };
}
const avatarUrl = memoize((login) => `/avatars/${login}.png`);
sink(avatarUrl(source())); // tainted

let formatter = () => 'plain';
const runFormatter = (text) => formatter(text);
formatter = (text) => `*${text}*`;
sink(runFormatter(source())); // tainted
