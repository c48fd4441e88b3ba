Promise.resolve(source())
  .then((id) => ({ id, status: 'found' }))
  .then(({ id, status }) => {
    sink(id); // tainted
    sink(status); // clean
    return 'handled';
  })
  .then((outcome) => {
    sink(outcome); // clean
  });

new Promise((_resolve, reject) => reject(new Error(source())))
  .then(() => 'skipped')
  .catch((err) => {
    sink(err.message); // tainted
    return 'fallback';
  })
  .then((value) => {
    sink(value); // clean
  });

Promise.resolve('cached')
  .finally(() => source())
  .then((value) => {
    sink(value); // clean
    return Promise.resolve(source());
  })
  .catch(() => 'recovered')
  .finally(() => {})
  .then((value) => {
    sink(value); // tainted
    throw value;
  })
  .then(null, (reason) => {
    sink(reason); // tainted
  });

function defer() {
  const deferred = {};
  deferred.promise = new Promise((resolve) => {
    deferred.resolve = resolve;
  });
  return deferred;
}
const answer = defer();
const ready = defer();
answer.promise.then((value) => {
  sink(value); // tainted
});
ready.promise.then((value) => {
  sink(value); // clean
});
answer.resolve(source());
ready.resolve('ready');

const thenable = { then: (resolve) => resolve(source()) };
Promise.resolve(thenable).then((value) => {
  sink(value); // tainted
});
