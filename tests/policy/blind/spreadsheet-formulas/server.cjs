const express = require('express');
const engine = require('./engine.cjs');

const app = express();
const api = express.Router();
api.use(express.json());

api.post('/cell', (req, res) => {
  const { formula, cells } = req.body;
  res.json({ value: engine.evaluate(formula.slice(1), cells) });
});

api.post('/combine', (req, res) => {
  const { left, operator, right } = req.body;
  if (['+', '-', '*', '/'].indexOf(operator) === -1) {
    return res.status(400).json({ unknown: operator }); // safe: cross-site-scripting
  }
  return res.json({ value: eval(`(${Number(left)}) ${operator} (${Number(right)})`) }); // safe: code-injection
});

api.post('/filter', (req, res) => {
  const { rows, column, threshold } = req.body;
  const keep = new Function('row', `return row.${column} > ${parseFloat(threshold)};`); // flaw: code-injection
  res.json(rows.filter(keep));
});

api.post('/total', (req, res) => {
  const total = new Function('rows', 'return rows.reduce((a, b) => a + b, 0);')(req.body.rows); // safe: code-injection
  res.json({ total });
});

api.post('/macros', (req, res) => {
  const results = [];
  req.body.macros.forEach(({ source }) => results.push(engine.macro(source)));
  res.json(results);
});

api.get('/shared', (req, res) => {
  const text = Buffer.from(req.query.state, 'base64').toString();
  let sheet;
  try {
    sheet = JSON.parse(text); // safe: code-injection
  } catch {
    sheet = eval('(' + text + ')'); // flaw: code-injection
  }
  res.send(`<script>window.sheet = ${JSON.stringify(sheet)};</script>`); // flaw: cross-site-scripting
});

api.get('/export', (req, res) => {
  res.type('text/plain').send(`name\n${req.query.name}\n`); // safe: cross-site-scripting
});

api.post('/addons', async (req, res) => {
  res.json(await engine.describeAddon(req.body.name));
});

app.use('/api', api);
app.listen(3500, engine.warmUp);
