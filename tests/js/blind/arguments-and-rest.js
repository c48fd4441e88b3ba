function joinPath() {
  return Array.prototype.slice.call(arguments).join('/');
}
sink(joinPath('uploads', source())); // tainted
sink(joinPath('static', 'logo.png')); // clean

function legacyRequest() {
  sink(arguments[0]); // clean
  sink(arguments[1]); // tainted
}
legacyRequest('GET', source());

function openTab(url, title = url, target = '_blank') {
  sink(title); // tainted
  sink(target); // clean
}
openTab(source());

function exec(command, ...args) {
  sink(command); // clean
  sink(args[0]); // clean
  sink(args[1]); // tainted
}
exec('git', 'checkout', source());

function insert(table, column, value) {
  sink(table + column); // clean
  sink(value); // tainted
}
const pair = ['email', source()];
insert('users', ...pair);

function traced(fn) {
  return function () {
    return fn.apply(this, arguments);
  };
}
const quote = traced((text) => `"${text}"`);
sink(quote(source())); // tainted

function sessionId(id = source()) {
  return id;
}
sink(sessionId()); // tainted
