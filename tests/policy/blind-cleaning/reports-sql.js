const express = require('express');
const mysql = require('mysql2/promise');
const { Pool } = require('pg');
const format = require('pg-format');
const escapeHtml = require('escape-html');

const app = express();
app.use(express.json());
const shop = mysql.createPool({ database: 'shop' });
const warehouse = new Pool();

const SORTABLE = ['created_at', 'total', 'status'];
const GROUPS = { day: 'date(created_at)', status: 'status' };
const doubleQuotes = (text) => String(text).replace(/'/g, "''");

class ReportService {
  constructor(pool) {
    this.pool = pool;
  }

  checkColumn(allowed, column) {
    if (allowed.indexOf(column) === -1) throw new RangeError('unknown column');
  }

  sorted(column) {
    this.checkColumn(SORTABLE, column);
    return this.pool.query(`SELECT * FROM orders ORDER BY ${column}`); // safe: sql-injection
  }

  sortedWithDirection(column, direction) {
    this.checkColumn(SORTABLE, column);
    return this.pool.query(`SELECT * FROM orders ORDER BY ${column} ${direction}`); // flaw: sql-injection
  }
}
const reports = new ReportService(warehouse);

app.get('/orders', async (req, res) => {
  await reports.sorted(req.query.sort);
  await reports.sortedWithDirection(req.query.sort, req.query.dir);
  res.sendStatus(204);
});

app.get('/customers', async (req, res) => {
  const name = String(req.query.name);
  const [exact] = await shop.query(`SELECT id FROM customers WHERE name = ${mysql.escape(name)}`); // safe: sql-injection
  const [similar] = await shop.query(`SELECT id FROM customers WHERE name = '${mysql.escape(name)}'`); // flaw: sql-injection
  const [column] = await shop.query(`SELECT ${shop.escapeId(name)} FROM public_stats`); // safe: sql-injection
  res.json({ exact, similar, column });
});

app.get('/stock', async (req, res) => {
  const { sku, shelf, bin } = req.query;
  const a = await warehouse.query(`SELECT * FROM stock WHERE sku = '${doubleQuotes(sku)}'`); // safe: sql-injection
  const b = await warehouse.query(`SELECT * FROM stock WHERE shelf = ${doubleQuotes(shelf)}`); // flaw: sql-injection
  const c = await warehouse.query(`SELECT * FROM stock WHERE bin = '${bin.replace("'", "''")}'`); // flaw: sql-injection
  const d = await warehouse.query(`SELECT * FROM stock WHERE shelf = ${escapeHtml(shelf)}`); // flaw: sql-injection
  res.json([a.rows, b.rows, c.rows, d.rows]);
});

app.get('/suppliers', async (req, res) => {
  const country = String(req.query.country);
  const a = await warehouse.query(format('SELECT * FROM suppliers WHERE country = %L', country)); // safe: sql-injection
  const b = await warehouse.query(format("SELECT * FROM carriers WHERE country = '%s'", country)); // flaw: sql-injection
  res.json([a.rows, b.rows]);
});

app.get('/invoices/:id', async (req, res) => {
  const { id } = req.params;
  if (Number.isNaN(parseInt(id, 10))) return res.sendStatus(400);
  const head = await warehouse.query('SELECT * FROM invoices WHERE id = ' + id); // flaw: sql-injection
  const lines = await warehouse.query('SELECT * FROM lines WHERE invoice = ' + parseInt(id, 10)); // safe: sql-injection
  res.json([head.rows, lines.rows]);
});

app.get('/refunds/:id', async (req, res) => {
  const { id } = req.params;
  if (!Number.isInteger(Number(id))) return res.sendStatus(400);
  const { rows } = await warehouse.query('SELECT * FROM refunds WHERE id = ' + id); // safe: sql-injection
  res.json(rows);
});

app.post('/archive', async (req, res) => {
  const { ids } = req.body;
  if (!Array.isArray(ids) || !ids.every(Number.isInteger)) return res.sendStatus(400);
  await warehouse.query(`UPDATE orders SET archived = true WHERE id IN (${ids.join(',')})`); // safe: sql-injection
  res.sendStatus(204);
});

app.post('/restore', async (req, res) => {
  const { ids } = req.body;
  if (!Array.isArray(ids) || !ids.some(Number.isInteger)) return res.sendStatus(400);
  await warehouse.query(`UPDATE orders SET archived = false WHERE id IN (${ids.join(',')})`); // flaw: sql-injection
  res.sendStatus(204);
});

app.get('/totals', async (req, res) => {
  const group = GROUPS[req.query.group] || 'status';
  const split = GROUPS[req.query.split] || req.query.split;
  const a = await warehouse.query(`SELECT sum(total) FROM orders GROUP BY ${group}`); // safe: sql-injection
  const b = await warehouse.query(`SELECT count(*) FROM orders GROUP BY ${split}`); // flaw: sql-injection
  res.json([a.rows, b.rows]);
});

app.get('/recent', async (req, res) => {
  let direction = String(req.query.dir).toUpperCase();
  if (direction !== 'ASC' && direction !== 'DESC') direction = 'DESC';
  const { rows } = await warehouse.query(`SELECT * FROM orders ORDER BY id ${direction}`); // safe: sql-injection
  res.json(rows);
});

app.get('/notes', async (req, res) => {
  const term = decodeURIComponent(doubleQuotes(req.query.term));
  const { rows } = await warehouse.query(`SELECT * FROM notes WHERE body LIKE '%${term}%'`); // flaw: sql-injection
  res.json(rows);
});

app.listen(3000);
