const format = require('./lib/format');
const { Repository, settings } = require('./lib');
const makeService = require('./lib/service.js');
const defaults = require('./defaults.json');

sink(format(source())); // tainted
sink(format(defaults.title)); // clean
sink(format.mask(source())); // clean

const comments = new Repository();
const labels = new Repository();
comments.save(source());
labels.save('bug');
sink(comments.all()); // tainted
sink(labels.all()); // clean

settings.tenant = source();
const service = makeService({ token: source() });
sink(service.tenant()); // tainted
service.call();

sink(require('./lib/umd').banner(source())); // tainted
