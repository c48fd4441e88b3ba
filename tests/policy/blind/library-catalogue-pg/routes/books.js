const { Router } = require('express');

const guarded = (fn) => (req, res, next) => Promise.resolve(fn(req, res)).catch(next);

module.exports = function booksRouter(catalogue) {
  const router = Router();
  router.get('/', guarded(async (req, res) => {
    const books = await catalogue.search(req.query);
    if (books.length === 0) {
      return res.status(404).send(`<p>Nothing matches <em>${req.query.title}</em>.</p>`); // flaw: cross-site-scripting
    }
    return res.send({ query: req.query.title, books }); // safe: cross-site-scripting
  }));
  router.get('/by/:author', guarded(async ({ params }, res) => {
    res.json((await catalogue.byAuthor(params.author)).rows);
  }));
  router.get('/shelf/:code', guarded(async (req, res) => {
    res.json((await catalogue.shelf(req.params.code, req.query.order)).rows);
  }));
  router.route('/:isbn/copies')
    .get(guarded(async (req, res) => res.json((await catalogue.copies(req.branch, req.params.isbn)).rows)))
    .post(guarded(async (req, res) => {
      await catalogue.lend(req.params.isbn, req.body.card);
      res.send(`<p>Lent to card ${req.body.card.toUpperCase()}</p>`); // flaw: cross-site-scripting
    }));
  return router;
};
