const { escapeLiteral } = require('pg');

const ORDER = { newest: 'published DESC', title: 'title ASC' };

module.exports = class Catalogue {
  constructor(pool) {
    this.pool = pool;
  }

  async search({ title, author }) {
    const clauses = ['withdrawn = false'];
    if (title) clauses.push(`title ILIKE '%${title}%'`);
    if (author) clauses.push(`author = ${escapeLiteral(author)}`);
    const { rows } = await this.pool.query('SELECT * FROM books WHERE ' + clauses.join(' AND ')); // flaw: sql-injection
    return rows;
  }

  byAuthor(author) {
    return this.pool.query(`SELECT * FROM books WHERE author = ${escapeLiteral(author)}`); // safe: sql-injection
  }

  shelf(code, order) {
    const by = Object.hasOwn(ORDER, order) ? ORDER[order] : ORDER.title;
    return this.pool.query({ text: `SELECT * FROM books WHERE shelf = $1 ORDER BY ${by}`, values: [code] }); // safe: sql-injection
  }

  copies(branch, isbn) {
    return this.pool.query({ text: `SELECT * FROM ${branch}.copies WHERE isbn = $1`, values: [isbn] }); // flaw: sql-injection
  }

  async lend(isbn, card) {
    const client = await this.pool.connect();
    try {
      const { rows } = await client.query('SELECT id FROM copies WHERE isbn = $1 LIMIT 1', [isbn]); // safe: sql-injection
      await client.query(`UPDATE copies SET on_loan = true WHERE id = ${rows[0].id}`); // safe: sql-injection
      await client.query(`INSERT INTO loans (copy_id, card) VALUES ($1, '${card}')`, [rows[0].id]); // flaw: sql-injection
    } finally {
      client.release();
    }
  }
};
