const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

async function withRetry(task) {
  let lastError;
  for (let attempt = 0; attempt < 2; attempt++) {
    try {
      return await task();
    } catch (err) {
      lastError = err;
      await sleep(1);
    }
  }
  throw lastError;
}

const promisify = (fn) => (...args) =>
  new Promise((resolve, reject) => fn(...args, (err, value) => (err ? reject(err) : resolve(value))));

async function rejectWith(reason) {
  throw reason;
}
async function forgotToAwait() {
  try {
    return rejectWith(source());
  } catch {
    return 'recovered';
  }
}

async function main() {
  sink(await withRetry(async () => source())); // tainted
  sink(await withRetry(async () => 'pong')); // clean
  try {
    await withRetry(() => Promise.reject(new Error(source())));
  } catch (err) {
    sink(err.message); // tainted
  }

  const readKey = promisify((key, done) => done(null, `value of ${key}`));
  const readClock = promisify((done) => done(null, 'noon'));
  sink(await readKey(source())); // tainted
  sink(await readClock()); // clean

  sink(await forgotToAwait().catch((reason) => reason)); // tainted

  const job = { output: 'pending', name: 'import' };
  const running = (async () => {
    await sleep(1);
    job.output = source();
  })();
  await running;
  sink(job.output); // tainted
  sink(job.name); // clean

  let draft = await source();
  sink(draft); // tainted
  draft = await Promise.resolve('discarded');
  sink(draft); // clean
}
main();
