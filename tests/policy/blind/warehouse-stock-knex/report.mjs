import { writeFile } from 'node:fs/promises';

export class StockReport {
  #db;
  #title = 'Stock';
  #conditions = [];

  constructor(db) {
    this.#db = db;
  }

  titled(title) {
    this.#title = title;
    return this;
  }

  where(condition) {
    this.#conditions.push(condition);
    return this;
  }

  heading() {
    return `<h1>${this.#title}</h1>`;
  }

  async run() {
    const { rows } = await this.#db.raw(`SELECT * FROM items WHERE ${this.#conditions.join(' AND ')}`); // flaw: sql-injection
    return rows;
  }

  async save(name, rows) {
    await writeFile(`reports/${Date.now()}.title`, this.#title); // safe: path-traversal
    await writeFile(`reports/${name}.json`, JSON.stringify(rows)); // flaw: path-traversal
  }
}
