const { URL: NodeURL } = require('node:url');

const incoming = new URL(`https://example.test/search?q=${source()}`);
sink(incoming.searchParams.get('q')); // tainted
sink(incoming.search); // tainted
sink(incoming.searchParams.has('q')); // clean
sink(new NodeURL(source(), 'https://example.test/').pathname); // tainted

const redirect = new URL('https://example.test/login');
redirect.searchParams.set('next', source());
sink(redirect.toString()); // tainted

const docs = new URL('https://example.test/docs');
sink(docs.href); // clean (reported)
docs.hash = source();
sink(`${docs}`); // tainted

const params = new URLSearchParams({ term: source(), page: '1' });
sink(params.get('term')); // tainted
sink(params.get('page')); // clean
