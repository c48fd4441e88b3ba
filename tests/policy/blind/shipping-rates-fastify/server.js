const fastify = require('fastify')({ logger: true });

fastify.decorateRequest('carrierHost', '');
fastify.addHook('preHandler', async (request) => {
  request.carrierHost = request.headers['x-carrier-host'] ?? 'rates.example.com';
});
fastify.register(require('./rates'), { prefix: '/rates' });

fastify.get('/track/:code', async (request, reply) => {
  reply.type('text/html');
  return `<h2>Parcel ${request.params.code}</h2><p>In transit</p>`; // flaw: cross-site-scripting
});

fastify.get('/track/:code/plain', async (request) => {
  return `Parcel ${request.params.code} is in transit`; // safe: cross-site-scripting
});

fastify.get('/checkout/done', (request, reply) => {
  const { shop, order } = request.query;
  if (!shop) {
    return reply.redirect(`/orders/${Number(order)}`); // safe: open-redirect
  }
  return reply.redirect(`https://${shop}/orders/${Number(order)}`); // flaw: open-redirect
});

fastify.listen({ port: 3200 });
