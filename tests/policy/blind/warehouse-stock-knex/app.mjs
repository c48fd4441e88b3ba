import express from 'express';
import knex from 'knex';
import { StockReport } from './report.mjs';

const db = knex({ client: 'pg', connection: process.env.DATABASE_URL });
const app = express();
app.use(express.json());

function paging(req, res, next) {
  res.locals.offset = req.query.offset || 0;
  res.locals.size = Number.parseInt(req.query.size, 10) || 25;
  next();
}

app.get('/items', async (req, res) => {
  const { sku, aisle, supplier, direction } = req.query;
  const items = db('items').select('*');
  if (sku) items.where('sku', sku); // safe: sql-injection
  if (aisle) items.whereRaw(`aisle = '${aisle}'`); // flaw: sql-injection
  if (supplier) items.whereRaw('lower(supplier) = ?', [supplier.toLowerCase()]); // safe: sql-injection
  items.orderByRaw(`quantity ${direction === 'desc' ? 'DESC' : 'ASC'}`); // safe: sql-injection
  res.json(await items);
});

app.get('/movements', paging, async (req, res) => {
  const { offset, size } = res.locals;
  const latest = await db.raw(`SELECT * FROM movements ORDER BY id DESC LIMIT ${size}`); // safe: sql-injection
  const page = await db.raw(`SELECT * FROM movements LIMIT ${size} OFFSET ${offset}`); // flaw: sql-injection
  res.json({ latest: latest.rows, page: page.rows });
});

app.post('/items/:sku/adjust', (req, res, next) => {
  db.transaction(async (trx) => {
    const quantity = trx.raw('quantity + ' + req.body.delta); // flaw: sql-injection
    await trx('items').where({ sku: req.params.sku }).update({ quantity });
  }).then(() => res.sendStatus(204), next);
});

app.get('/suppliers', async (req, res) => {
  const rows = await db('items')
    .select('supplier')
    .groupBy('supplier')
    .havingRaw(`sum(quantity) < ${req.query.below}`); // flaw: sql-injection
  res.json(rows);
});

app.post('/reports', async (req, res) => {
  const report = new StockReport(db).titled(req.body.title).where(req.body.condition);
  const rows = await report.run();
  if (req.body.saveAs) await report.save(req.body.saveAs, rows);
  res.type('html').send(report.heading()); // flaw: cross-site-scripting
});

app.listen(3300);
