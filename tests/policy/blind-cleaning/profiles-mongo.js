const express = require('express');
const { MongoClient, ObjectId } = require('mongodb');
const escapeRegExp = require('lodash/escapeRegExp');
const mongoSanitize = require('mongo-sanitize');

const app = express();
app.use(express.json());
const users = new MongoClient(process.env.MONGO_URL).db('app').collection('users');

const settings = { theme: {}, mail: {} };
const topics = ['billing', 'shipping', 'returns'];
const FORBIDDEN = new Set(['__proto__', 'constructor', 'prototype']);
const isText = (value) => typeof value === 'string';

function mergeOptions(target, source) {
  for (const key of Object.keys(source)) {
    if (FORBIDDEN.has(key)) continue;
    if (source[key] && typeof source[key] === 'object') {
      mergeOptions(target[key] || {}, source[key]);
    } else {
      target[key] = source[key]; // safe: prototype-pollution
    }
  }
}

app.post('/login', async (req, res) => {
  const { email, token } = req.body;
  if (!isText(email) || !isText(token)) return res.sendStatus(400);
  const user = await users.findOne({ email, token }); // safe: nosql-injection
  res.json({ ok: Boolean(user) });
});

app.post('/reset', async (req, res) => {
  const { email, token } = req.body;
  if (!isText(email) || !token) return res.sendStatus(400);
  const user = await users.findOne({ email, resetToken: token }); // flaw: nosql-injection
  res.json({ ok: Boolean(user) });
});

app.post('/invites', async (req, res) => {
  const { code } = req.body;
  if (code.length < 8) return res.sendStatus(400);
  const a = await users.findOne({ invite: code }); // flaw: nosql-injection
  const b = await users.findOne({ invite: { $eq: code } }); // safe: nosql-injection
  const c = await users.findOne({ invite: mongoSanitize(code) }); // safe: nosql-injection
  const d = await users.findOne({ _id: new ObjectId(code) }); // safe: nosql-injection
  res.json([a, b, c, d].map(Boolean));
});

app.post('/lookup', async (req, res) => {
  const { nick } = req.body;
  if (typeof nick !== 'string') return res.sendStatus(400);
  const a = await users.findOne(JSON.parse(nick)); // flaw: nosql-injection
  res.json({ ok: Boolean(a) });
});

app.put('/settings/:section/:key', (req, res) => {
  const { section, key } = req.params;
  if (!Object.hasOwn(settings, section)) return res.sendStatus(404);
  settings[section][key] = String(req.body.value); // safe: prototype-pollution
  res.sendStatus(204);
});

app.patch('/settings/:section/:key', (req, res) => {
  const { section, key } = req.params;
  if (!(section in settings)) return res.sendStatus(404);
  settings[section][key] = req.body.value; // flaw: prototype-pollution
  res.sendStatus(204);
});

app.post('/settings/:section/:key', (req, res) => {
  const { section, key } = req.params;
  if (FORBIDDEN.has(key)) return res.sendStatus(400);
  settings[section][key] = req.body.value; // flaw: prototype-pollution
  res.sendStatus(204);
});

app.put('/flags/:section/:key', (req, res) => {
  const { section, key } = req.params;
  if (FORBIDDEN.has(section) || FORBIDDEN.has(key)) return res.sendStatus(400);
  settings[section][key] = req.body.value; // safe: prototype-pollution
  res.sendStatus(204);
});

app.put('/labels/:section/:key', (req, res) => {
  const { section, key } = req.params;
  if (!/^\w+$/.test(section) || !/^\w+$/.test(key)) return res.sendStatus(400);
  settings[section][key] = req.body.value; // flaw: prototype-pollution
  res.sendStatus(204);
});

app.put('/options', (req, res) => {
  mergeOptions(settings, req.body);
  res.sendStatus(204);
});

app.post('/topics', (req, res) => {
  const term = String(req.body.term);
  if (term.length > 200) return res.sendStatus(400);
  const patterns = [
    new RegExp(escapeRegExp(term), 'i'), // safe: regex-injection
    new RegExp('^' + term.replace(/[.*+?^${}()|[\]\\]/g, '\\$&')), // safe: regex-injection
    new RegExp(term.replace(/\./g, '\\.')), // flaw: regex-injection
    new RegExp(term.replace(/[<>"']/g, '')), // flaw: regex-injection
    new RegExp(term.replace(/[^a-z0-9 ]/gi, '')), // safe: regex-injection
    new RegExp(`^${term.trim().toLowerCase()}$`), // flaw: regex-injection
  ];
  res.json(patterns.map((p) => p.test(topics.join(' ') + req.body.text)));
});

app.listen(3000);
