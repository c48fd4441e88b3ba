import { EventEmitter, once } from 'node:events';

const Events = Object.freeze({ LOGIN: 'user:login', TICK: 'clock:tick' });
const hub = new EventEmitter();
const subscribe = (name, listener) => hub.on(name, listener);
const publish = (name, payload) => hub.emit(name, payload);

subscribe(Events.LOGIN, (user) => {
  sink(user.name); // tainted
  sink(user.provider); // clean
});
subscribe(Events.TICK, (time) => {
  sink(time); // clean
});
publish(Events.LOGIN, { name: source(), provider: 'password' });
publish(Events.TICK, '12:00');

const socket = new EventEmitter();
setTimeout(() => socket.emit('reply', source()), 1);
const [reply] = await once(socket, 'reply');
sink(reply); // tainted

function readBody(stream) {
  return new Promise((resolve) => {
    let body = '';
    stream.on('data', (chunk) => { body += chunk; });
    stream.on('end', () => resolve(body));
  });
}
const request = new EventEmitter();
const pending = readBody(request);
request.emit('data', source());
request.emit('end');
sink(await pending); // tainted
