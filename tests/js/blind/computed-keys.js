const TOKEN = 'x-token';
const headers = { [TOKEN]: source(), accept: 'text/html' };
sink(headers['x-token']); // tainted
sink(headers[`accept`]); // clean

const secret = Symbol('secret');
const vault = { [secret]: source(), owner: 'ops' };
sink(vault[secret]); // tainted
sink(vault.owner); // clean

const pluck = (object, key) => object[key];
const row = { id: 'r1', comment: source() };
sink(pluck(row, 'comment')); // tainted
sink(pluck(row, 'id')); // clean

const counts = {};
counts[source()] = 1;
sink(Object.keys(counts)); // tainted
sink(Object.values(counts)); // clean

const commands = {
  echo(arg) {
    sink(arg); // tainted
  },
  version() {
    return '2.0';
  },
};
for (const name of ['echo', 'version']) commands[name](source());

function getPath(object, path) {
  return path.split('.').reduce((node, key) => node[key], object);
}
sink(getPath({ user: { address: { city: source() } } }, 'user.address.city')); // tainted

const form = {};
for (const field of ['first', 'last']) form[field + 'Name'] = source();
sink(form.lastName); // tainted
