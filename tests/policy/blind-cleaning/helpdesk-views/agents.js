const express = require('express');
const path = require('path');

const app = express();
app.set('views', path.join(__dirname, 'pug'));
app.set('view engine', 'pug');

app.get('/ticket', (req, res) => {
  res.render('ticket', { subject: req.query.subject, replies: [], banner: '' }); // safe: cross-site-scripting
});

app.get('/ticket/saved', (req, res) => {
  res.render('ticket', { subject: 'Saved', replies: [], banner: req.query.message }); // flaw: cross-site-scripting
});

app.get('/ticket/reply', (req, res) => {
  res.render('ticket', { subject: 'Reply', replies: [{ from: 'you', body: req.query.body }], banner: '' }); // flaw: cross-site-scripting
});

app.get('/ticket/typing', (req, res) => {
  res.render('ticket', { subject: 'Reply', replies: [{ from: req.query.from, body: '...' }], banner: '' }); // safe: cross-site-scripting
});

app.listen(3001);
