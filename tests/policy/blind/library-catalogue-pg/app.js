const express = require('express');
const { Pool } = require('pg');
const Catalogue = require('./catalogue');
const booksRouter = require('./routes/books');

const app = express();
app.use(express.urlencoded({ extended: false }));
app.use((req, res, next) => {
  req.branch = req.get('X-Branch') || 'central';
  res.locals.startedAt = Date.now();
  next();
});
app.use('/books', booksRouter(new Catalogue(new Pool())));

app.get('/logout', (req, res) => {
  res.clearCookie('card');
  res.redirect(req.query.returnTo || '/'); // flaw: open-redirect
});

app.get('/find', (req, res) => {
  res.redirect('/books?title=' + encodeURIComponent(req.query.q)); // safe: open-redirect
});

app.listen(3000);
