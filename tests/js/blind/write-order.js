function fillForm() {
  const form = { email: '', consent: 'no' };
  sink(form.email); // clean
  const before = form.email;
  form.email = source();
  sink(form.email); // tainted
  sink(before); // clean
}
fillForm();

function redact() {
  const entry = { card: source() };
  sink(entry.card); // tainted
  entry.card = '****';
  sink(entry.card); // clean
}
redact();

function replaceParameter(options) {
  options = { path: '/tmp' };
  return options.path;
}
const supplied = { path: source() };
sink(replaceParameter(supplied)); // clean
sink(supplied.path); // tainted

function maybeRedact(entry, enabled) {
  if (enabled) entry.card = '****';
}
const payment = { card: source() };
maybeRedact(payment, false);
sink(payment.card); // tainted

// One allocation site makes both objects, so clearing one must leave the other alone.
const rows = [1, 2].map(() => ({ note: source() }));
rows[0].note = '';
sink(rows[1].note); // tainted

function swapBuffers() {
  let current = { text: source() };
  const previous = current;
  current = { text: '' };
  sink(current.text); // clean
  sink(previous.text); // tainted
}
swapBuffers();
