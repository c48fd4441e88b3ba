const request = {
  method: 'POST',
  body: { user: { email: source(), role: 'member' }, tags: ['new', source()] },
  trace: source(),
};
const { body: { user: { email, role }, tags: [firstTag, secondTag] } } = request;
sink(email); // tainted
sink(role); // clean
sink(firstTag); // clean
sink(secondTag); // tainted

const { password, ...profile } = { password: source(), name: 'Ada', city: 'London' };
sink(password); // tainted
sink(JSON.stringify(profile)); // clean

let left = source();
let right = 'blank';
[left, right] = [right, left];
sink(left); // clean
sink(right); // tainted

function paginate({ cursor = source(), size = 20 } = {}) {
  sink(cursor); // tainted
  sink(size); // clean
}
paginate();

const state = {};
({ trace: state.traceId, method: state.verb } = request);
sink(state.traceId); // tainted
sink(state.verb); // clean

const [, ...segments] = `/api/${source()}`.split('/');
sink(segments); // tainted
