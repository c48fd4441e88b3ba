const express = require('express');
const path = require('path');
const { engine } = require('express-handlebars');

const app = express();
app.engine('handlebars', engine({ defaultLayout: 'main' }));
app.set('view engine', 'handlebars');
app.set('views', path.join(__dirname, 'hbs'));

app.get('/request', (req, res) => {
  res.render('request', { name: req.query.name }); // safe: cross-site-scripting
});

app.get('/request/steps', (req, res) => {
  res.render('request', { steps: [req.query.step] }); // flaw: cross-site-scripting
});

app.get('/request/signed', (req, res) => {
  res.render('request', { signature: req.query.signature }); // flaw: cross-site-scripting
});

app.get('/request/branded', (req, res) => {
  res.render('request', { footer: req.query.footer }); // flaw: cross-site-scripting
});

app.get('/request/titled', (req, res) => {
  res.render('request', { title: req.query.title, footer: '<b>Helpdesk</b>' }); // safe: cross-site-scripting
});

app.listen(3002);
