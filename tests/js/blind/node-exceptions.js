class ValidationError extends Error {
  constructor(field, value) {
    super(`bad value: ${value}`);
    this.field = field;
  }
}
function checkAge(value) {
  if (Number.isNaN(Number(value))) throw new ValidationError('age', value);
}
function register(form) {
  checkAge(form.age);
  return 'registered';
}
try {
  register({ age: source() });
} catch (err) {
  sink(err.message); // tainted
  sink(err.field); // clean
}

function fail() {
  throw new Error('disk full');
}
function save() {
  let stage = 'start';
  try {
    stage = source();
    fail();
    stage = 'done';
  } catch (err) {
    sink(err.message); // clean
    sink(stage); // tainted
  } finally {
    stage = 'closed';
  }
  sink(stage); // clean
}
save();

function withCleanup() {
  let token = '';
  try {
    token = source();
    return 'ok';
  } finally {
    sink(token); // tainted
  }
}
sink(withCleanup()); // clean

function loadConfig(text) {
  try {
    throw text;
  } catch (cause) {
    throw new Error('could not load', { cause });
  }
}
try {
  loadConfig(source());
} catch ({ message, cause }) {
  sink(message); // clean
  sink(cause); // tainted
}

try {
  [source()].forEach((id) => {
    throw new RangeError('no such id ' + id);
  });
} catch (err) {
  sink(String(err)); // tainted
}

function overridden() {
  const outcome = { text: 'pending' };
  try {
    return outcome;
  } finally {
    outcome.text = source();
  }
}
sink(overridden().text); // tainted

const lazy = {
  get value() {
    throw new TypeError(`unreadable: ${source()}`);
  },
};
let failure = '';
try {
  failure = lazy.value;
} catch (err) {
  failure = err.stack;
}
sink(failure); // tainted
