function* lines(text) {
  for (const line of text.split('\n')) yield line;
}
function* documentOf(text) {
  yield 'header';
  yield* lines(text);
}
sink([...documentOf(source())]); // tainted
sink([...documentOf('one\ntwo')]); // clean

function* dialogue() {
  const name = yield 'What is your name?';
  sink(name); // tainted
}
const chat = dialogue();
sink(chat.next().value); // clean
chat.next(source());

function* upload() {
  yield 'progress';
  return source();
}
for (const step of upload()) {
  sink(step); // clean
}
function* supervise() {
  const receipt = yield* upload();
  sink(receipt); // tainted
}
sink(Array.from(supervise())); // clean

function* worker() {
  try {
    yield 'idle';
  } catch (reason) {
    sink(reason); // tainted
  }
}
const task = worker();
task.next();
task.throw(source());

const { value, done } = lines(source()).next();
sink(value); // tainted
sink(done); // clean
