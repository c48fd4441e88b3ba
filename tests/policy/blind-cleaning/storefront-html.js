const express = require('express');
const escapeHtml = require('escape-html');
const he = require('he');
const sanitizeHtml = require('sanitize-html');
const serialize = require('serialize-javascript');
const { marked } = require('marked');

const app = express();
app.use(express.urlencoded({ extended: false }));

const ENTITIES = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };
const esc = (text) => String(text).replace(/[&<>"']/g, (ch) => ENTITIES[ch]);
const escText = (text) => String(text).replace(/&/g, '&amp;').replace(/</g, '&lt;').replace(/>/g, '&gt;');

app.get('/search', (req, res) => {
  res.send(`<h1>Results for ${esc(req.query.q)}</h1>`); // safe: cross-site-scripting
});

app.get('/search/box', (req, res) => {
  res.send(`<input name="q" value="${escapeHtml(req.query.q)}">`); // safe: cross-site-scripting
});

app.get('/search/mini', (req, res) => {
  res.send(`<input name=q value=${escapeHtml(req.query.q)}>`); // flaw: cross-site-scripting
});

app.get('/greeting', (req, res) => {
  res.send('<p>Hello ' + escText(req.query.name) + '</p>'); // safe: cross-site-scripting
});

app.get('/newsletter', (req, res) => {
  res.send('<input name="email" value="' + escText(req.query.email) + '">'); // flaw: cross-site-scripting
});

app.get('/back', (req, res) => {
  res.send(`<a href="${esc(req.query.url)}">Back</a>`); // flaw: cross-site-scripting
});

app.get('/more', (req, res) => {
  res.send(`<a href="/search?q=${encodeURIComponent(req.query.q)}">More</a>`); // safe: cross-site-scripting
});

app.get('/pager', (req, res) => {
  res.send(`<script>const page = ${esc(req.query.page)};</script>`); // flaw: cross-site-scripting
});

app.get('/buy', (req, res) => {
  res.send(`<button onclick="buy('${esc(req.query.sku)}')">Buy</button>`); // flaw: cross-site-scripting
});

app.get('/cart', (req, res) => {
  res.send(`<script>window.cart = ${JSON.stringify({ coupon: req.query.coupon })};</script>`); // flaw: cross-site-scripting
});

app.get('/checkout', (req, res) => {
  const state = JSON.stringify({ coupon: req.query.coupon }).replace(/</g, '\\u003c');
  res.send(`<script>window.cart = ${state};</script>`); // safe: cross-site-scripting
});

app.get('/wishlist', (req, res) => {
  res.send(`<script>window.list = ${serialize({ name: req.query.name }, { isJSON: true })};</script>`); // safe: cross-site-scripting
});

app.post('/reviews/preview', (req, res) => {
  res.send(sanitizeHtml(marked.parse(req.body.text))); // safe: cross-site-scripting
});

app.post('/questions/preview', (req, res) => {
  res.send(marked.parse(req.body.text)); // flaw: cross-site-scripting
});

app.post('/answers/preview', (req, res) => {
  const clean = sanitizeHtml(req.body.text);
  res.send(`<div>${he.decode(clean)}</div>`); // flaw: cross-site-scripting
});

app.post('/gift/preview', (req, res) => {
  const message = req.body.message.replace(/<script[^>]*>.*?<\/script>/gi, '');
  res.send(`<div>${message}</div>`); // flaw: cross-site-scripting
});

app.get('/receipt.txt', (req, res) => {
  res.type('text/plain');
  res.send(`Receipt for ${req.query.name}`); // safe: cross-site-scripting
});

app.get('/receipt.json', (req, res) => {
  res.setHeader('Content-Type', 'application/json');
  res.end(JSON.stringify({ name: req.query.name })); // safe: cross-site-scripting
});

app.get('/debug', (req, res) => {
  res.send(JSON.stringify({ name: req.query.name })); // flaw: cross-site-scripting
});

app.get('/badge.svg', (req, res) => {
  res.type('image/svg+xml');
  res.send(`<svg xmlns="http://www.w3.org/2000/svg"><text>${req.query.label}</text></svg>`); // flaw: cross-site-scripting
});

app.get('/label', (req, res) => {
  const text = String(req.query.text);
  if (req.query.plain) {
    return res.type('txt').send(text); // safe: cross-site-scripting
  }
  res.send(`<b>${text}</b>`); // flaw: cross-site-scripting
});

app.get('/tags', (req, res) => {
  const items = String(req.query.tags).split(',').map((tag) => `<li>${he.encode(tag)}</li>`);
  res.send(`<ul>${items.join('')}</ul>`); // safe: cross-site-scripting
});

app.listen(3000);
