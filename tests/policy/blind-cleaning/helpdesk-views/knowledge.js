const express = require('express');
const path = require('path');
const nunjucks = require('nunjucks');

const app = express();
nunjucks.configure(path.join(__dirname, 'njk'), { autoescape: true, express: app });

app.get('/article', (req, res) => {
  res.render('article.njk', { heading: req.query.heading, content: '<p>Soon</p>' }); // safe: cross-site-scripting
});

app.get('/article/preview', (req, res) => {
  res.render('article.njk', { heading: 'Preview', content: req.query.content }); // flaw: cross-site-scripting
});

app.get('/article/tip', (req, res) => {
  res.render('article.njk', { heading: 'Tip', tips: [req.query.tip] }); // flaw: cross-site-scripting
});

app.get('/article/quote', (req, res) => {
  res.render('article.njk', { heading: 'Quote', quote: req.query.quote }); // safe: cross-site-scripting
});

app.listen(3003);
