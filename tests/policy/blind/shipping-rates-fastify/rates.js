const vm = require('node:vm');
const mysql = require('mysql2/promise');
const axios = require('axios');

const db = mysql.createPool(process.env.DATABASE_URL);
const SURCHARGE = 'weight > 20 ? 15 : 0';

module.exports = async function rates(app) {
  app.get('/', async (request) => {
    const { zone, sort = 'price' } = request.query;
    const [rows] = await db.execute(`SELECT * FROM rates WHERE zone = ? ORDER BY ${sort}`, [zone]); // flaw: sql-injection
    return rows;
  });

  app.get('/carrier/:name', async (request) => {
    const [rows] = await db.query('SELECT * FROM rates WHERE carrier = ' + db.escape(request.params.name)); // safe: sql-injection
    return rows;
  });

  app.route({
    method: 'POST',
    url: '/preview',
    async handler({ body }) {
      const base = vm.runInNewContext(body.formula, { weight: body.weight }, { timeout: 50 }); // flaw: code-injection
      const extra = vm.runInNewContext(SURCHARGE, { weight: body.weight }); // safe: code-injection
      return { total: base + extra };
    },
  });

  app.post('/bulk', { bodyLimit: 1 << 20 }, async (request, reply) => {
    for (const { zone, price } of request.body.rates) {
      await db.query(`UPDATE rates SET price = ${+price} WHERE zone = '${zone}'`); // flaw: sql-injection
    }
    await db.query(mysql.format('INSERT INTO changes (note) VALUES (?)', [String(request.body.note)])); // safe: sql-injection
    return reply.code(204).send();
  });

  app.post('/live', async (request) => {
    const { data } = await axios.post(`https://${request.carrierHost}/v2/quote`, request.body); // flaw: request-forgery
    await axios.post(process.env.AUDIT_URL, { parcel: request.body, quote: data }); // safe: request-forgery
    return { amount: Number(data.amount) };
  });

  app.get('/label', (request, reply) => {
    const lines = [request.query.name, request.query.street].map((line) => `<div>${line}</div>`);
    reply.header('content-type', 'text/html; charset=utf-8').send(lines.join('\n')); // flaw: cross-site-scripting
  });
};
