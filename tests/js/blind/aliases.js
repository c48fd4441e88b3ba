const app = { config: { db: { primary: { credentials: { user: 'app', password: '' } } } } };
const { primary } = app.config.db;
const credentials = primary.credentials;
credentials.password = source();
sink(app.config.db.primary.credentials.password); // tainted
sink(app.config.db.primary.credentials.user); // clean

function attachUser(ctx, name) {
  ctx.state.user = { name };
}
const incoming = { state: {} };
const internal = { state: {} };
attachUser(incoming, source());
attachUser(internal, 'cron');
sink(incoming.state.user.name); // tainted
sink(internal.state.user.name); // clean

const original = { title: 'Draft', meta: { note: '' } };
const shallow = { ...original };
shallow.title = source();
shallow.meta.note = source();
sink(original.title); // clean
sink(original.meta.note); // tainted

const parent = { name: 'root' };
const child = { parent };
parent.child = child;
child.parent.child.label = source();
sink(parent.child.parent.child.label); // tainted
sink(child.parent.name); // clean

function writeThenRead(target, view) {
  target.text = source();
  return view.text;
}
const shared = { text: '' };
sink(writeThenRead(shared, shared)); // tainted
sink(writeThenRead({ text: '' }, { text: 'other' })); // clean

const blue = { url: '' };
const green = { url: '' };
const active = Date.now() > 0 ? blue : green;
active.url = source();
sink(blue.url); // tainted
