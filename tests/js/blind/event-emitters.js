const EventEmitter = require('events');

const bus = new EventEmitter();
bus.on('message', (room, text) => {
  sink(room); // clean
  sink(text); // tainted
});
bus.on('status', (status) => {
  sink(status); // clean
});
bus.emit('message', 'lobby', source());
bus.emit('status', 'online');

const audit = new EventEmitter();
audit.on('message', (_room, text) => {
  sink(text); // clean
});
audit.emit('message', 'audit', 'rotated');

class Upload extends EventEmitter {
  constructor(filename) {
    super();
    this.filename = filename;
  }
  start() {
    this.emit('progress', 50);
    this.emit('done', { path: `/uploads/${this.filename}` });
    this.emit('error', new Error(`cannot index ${this.filename}`));
  }
}
new Upload(source())
  .on('progress', function (percent) {
    sink(percent); // clean
    sink(this.filename); // tainted
  })
  .once('done', ({ path }) => {
    sink(path); // tainted
  })
  .addListener('error', (err) => {
    sink(err.message); // tainted
  })
  .start();

const inner = new EventEmitter();
const outer = new EventEmitter();
for (const name of ['data', 'end']) inner.on(name, (payload) => outer.emit(name, payload));
outer.prependListener('data', (payload) => {
  sink(payload); // tainted
});
inner.emit('data', source());
