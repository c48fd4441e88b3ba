setTimeout((channel, text) => {
  sink(channel); // clean
  sink(text); // tainted
}, 1, 'general', source());

let latest = 'none';
queueMicrotask(() => {
  sink(latest); // tainted
});
latest = source();

function autosave() {
  let draft = 'empty';
  setTimeout(() => {
    draft = source();
  }, 0);
  sink(draft); // clean (reported)
  setTimeout(() => {
    sink(draft); // tainted
  }, 5);
}
autosave();

function debounce(fn, wait) {
  let timer;
  return function (...args) {
    clearTimeout(timer);
    timer = setTimeout(() => fn.apply(this, args), wait);
  };
}
const onSearch = debounce((term) => {
  sink(term); // tainted
}, 1);
const onResize = debounce((size) => {
  sink(size); // clean
}, 1);
onSearch(source());
onResize('large');

const outbox = [];
const poller = setInterval(() => {
  sink(outbox.shift()); // tainted
  clearInterval(poller);
}, 1);
outbox.push(source());
