const express = require('express');
const path = require('path');
const sanitizeHtml = require('sanitize-html');

const app = express();
app.set('view engine', 'ejs');
app.set('views', path.join(__dirname, 'views'));
app.use(express.urlencoded({ extended: true }));

app.post('/preview', (req, res) => {
  res.render('post', { post: { title: 'Preview', html: req.body.text } }); // flaw: cross-site-scripting
});

app.post('/preview/clean', (req, res) => {
  res.render('post', { post: { title: req.body.title, html: sanitizeHtml(req.body.text) } }); // safe: cross-site-scripting
});

app.get('/new', (req, res) => {
  res.render('post', { post: { title: req.query.title, html: '<p>Start writing</p>' } }); // safe: cross-site-scripting
});

app.get('/search', (req, res) => {
  res.render('search', { term: req.query.q, hits: [], notice: '' }); // safe: cross-site-scripting
});

app.get('/search/empty', (req, res) => {
  res.render('search', { term: '', hits: [], notice: `Nothing for <b>${req.query.q}</b>` }); // flaw: cross-site-scripting
});

app.get('/search/suggest', (req, res) => {
  const hits = [{ name: 'Suggestion', snippet: `<mark>${req.query.q}</mark>` }];
  res.render('search', { term: '', hits, notice: '' }); // flaw: cross-site-scripting
});

app.get('/search/recent', (req, res) => {
  const hits = [{ name: req.query.q, snippet: '<i>recent</i>' }];
  res.render('search', { term: '', hits, notice: '' }); // safe: cross-site-scripting
});

app.get('/editor', (req, res) => {
  res.render('editor', { draft: { title: req.query.title }, author: 'guest' }); // flaw: cross-site-scripting
});

app.get('/editor/blank', (req, res) => {
  res.render('editor', { draft: {}, author: req.query.author }); // safe: cross-site-scripting
});

app.listen(3000);
