const cookies = new Map();
cookies.set('session', source()).set('theme', 'dark');
sink(cookies.get('session')); // tainted
sink(cookies.get('theme')); // clean
sink([...cookies.keys()]); // clean
cookies.forEach((value, name) => {
  sink(value); // tainted
  sink(name); // clean
});
sink(Object.fromEntries(cookies).session); // tainted

const hits = new Map([[source(), 'once']]);
for (const [path, count] of hits) {
  sink(path); // tainted
  sink(count); // clean
}

const byAuthor = new Map();
function index(author, title) {
  if (!byAuthor.has(author)) byAuthor.set(author, []);
  byAuthor.get(author).push(title);
}
index('ada', source());
sink(byAuthor.get('ada')); // tainted

const seen = new Set(['start']);
seen.add(source());
sink([...new Set(seen)]); // tainted
sink(seen.size); // clean

const metadata = new WeakMap();
const socket = {};
metadata.set(socket, { peer: source() });
sink(metadata.get(socket).peer); // tainted
sink(cookies.values().next().value); // tainted

const routes = new Map([['/echo', (body) => `echo ${body}`]]);
sink(routes.get('/echo')(source())); // tainted
