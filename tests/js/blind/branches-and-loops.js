function greeting(user) {
  let name = 'guest';
  if (user.loggedIn) {
    name = source();
  } else {
    sink(name); // clean
  }
  sink(`Hello, ${name}`); // tainted
}
greeting({ loggedIn: true });
greeting({ loggedIn: false });

function sortOrder(descending) {
  let order = source();
  sink(order); // tainted
  if (descending) order = 'DESC';
  else order = 'ASC';
  sink('ORDER BY id ' + order); // clean
}
sortOrder(true);
sortOrder(false);

function slidingWindow() {
  let oldest = '', previous = '', current = '';
  for (let i = 0; i < 4; i++) {
    sink(oldest); // tainted
    oldest = previous;
    previous = current;
    current = source();
  }
}
slidingWindow();

function renderRows(rows) {
  let cell;
  for (const row of rows) {
    cell = '<td>';
    sink(cell); // clean
    cell += row;
    sink(cell); // tainted
  }
}
renderRows([source(), source()]);

function retry() {
  let status = source();
  let attempts = 0;
  do {
    sink(status); // tainted
    status = 'retrying';
  } while (++attempts < 2);
  sink(status); // clean
}
retry();

const headers = { host: source() };
for (const name in headers) {
  sink(name); // clean
  sink(headers[name]); // tainted
}

function readUntilBlank(lines) {
  let line;
  let text = '';
  while ((line = lines.shift())) {
    if (line.startsWith('#')) continue;
    text += line;
  }
  return text;
}
sink(readUntilBlank(['# note', source(), ''])); // tainted

function hoisted(override) {
  if (override) {
    var target = source();
  }
  sink(target || 'default'); // tainted
}
hoisted(true);
