const express = require('express');
const vm = require('vm');
const crypto = require('crypto');
const jwt = require('jsonwebtoken');
const bcrypt = require('bcryptjs');
const axios = require('axios');
const escapeHtml = require('escape-html');
const { execSync } = require('child_process');
const { Pool } = require('pg');

const app = express();
app.use(express.json());
const db = new Pool();
const OPERATORS = ['+', '-', '*', '/'];

app.post('/calc', (req, res) => {
  const expr = String(req.body.expr);
  if (/[^0-9+\-*/. ]/.test(expr)) return res.sendStatus(400);
  res.json({ value: Number(eval(expr)) }); // safe: code-injection
});

app.post('/formula', (req, res) => {
  const expr = String(req.body.expr);
  if (/require|process/.test(expr)) return res.sendStatus(400);
  res.json({ value: Number(eval(expr)) }); // flaw: code-injection
});

app.post('/step', (req, res) => {
  const { left, op, right } = req.body;
  if (OPERATORS.includes(op) === false) return res.sendStatus(400);
  const exact = new Function(`return ${Number(left)} ${op} ${Number(right)}`); // safe: code-injection
  const loose = new Function(`return ${Number(left)} ${op} ${right}`); // flaw: code-injection
  res.json([Number(exact()), Number(loose())]);
});

app.post('/rules/try', (req, res) => {
  const name = String(req.body.name);
  vm.runInThisContext(`globalThis.ruleName = ${JSON.stringify(name)};`); // safe: code-injection
  vm.runInThisContext(`globalThis.rule = JSON.parse('${JSON.stringify({ name })}');`); // flaw: code-injection
  vm.runInThisContext(`globalThis.limit = ${escapeHtml(name)};`); // flaw: code-injection
  vm.runInThisContext(`globalThis.title = '${name.replace(/'/g, "\\'")}';`); // flaw: code-injection
  res.sendStatus(204);
});

app.post('/accounts', async (req, res) => {
  const hash = await bcrypt.hash(req.body.password, 10);
  const mac = crypto.createHmac('sha256', process.env.KEY).update(req.body.email).digest('hex');
  await db.query(`INSERT INTO accounts (hash, mac) VALUES ('${hash}', '${mac}')`); // safe: sql-injection
  const token = jwt.sign({ email: req.body.email }, process.env.KEY);
  res.send(`<a href="/confirm?token=${token}">Confirm</a>`); // safe: cross-site-scripting
});

app.get('/confirm', async (req, res) => {
  const claims = jwt.decode(req.query.token);
  await db.query(`UPDATE accounts SET confirmed = true WHERE email = '${claims.email}'`); // flaw: sql-injection
  res.sendStatus(204);
});

app.post('/blobs', (req, res) => {
  const hex = Buffer.from(String(req.body.data)).toString('hex');
  const plain = Buffer.from(String(req.body.name), 'base64').toString('utf8');
  execSync(`./bin/store ${hex}`); // safe: command-injection
  execSync(`./bin/label ${plain}`); // flaw: command-injection
  res.sendStatus(201);
});

app.post('/pay', async (req, res) => {
  const { data } = await axios.post('https://payments.example.com/sessions', { note: req.body.note });
  await db.query(`INSERT INTO payments (session) VALUES ('${data.id}')`); // safe: sql-injection
  res.redirect(data.checkoutUrl); // safe: open-redirect
});

app.listen(3000);
