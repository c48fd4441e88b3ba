const express = require("express");
const knex = require("knex")({}), { Model, raw } = require("objection");
const bookshelf = require("bookshelf")(knex), Book = bookshelf.model("Book", {});
const { R } = require("redbean-node");
class Person extends Model {}

express().post("/", async (req, res) => {
  const { q } = req.query;
  knex("t").whereNotColumn("a", "b").or.whereRaw(q); // flaw: sql-injection
  knex("t").where((inner) => inner.orWhereRaw(q)); // flaw: sql-injection
  knex("t").modify((inner, text) => inner.groupByRaw(text), q); // flaw: sql-injection
  knex.transaction((trx) => trx("t").forShare().havingRaw(q)); // flaw: sql-injection
  (await knex.transaction()).raw(q); // flaw: sql-injection
  knex("t").where("a", q).whereRaw("b = ?", [q]).orderBy(q); // safe: sql-injection
  res.send((await knex.raw("SELECT a FROM t WHERE b = ?", [q])).rows[0].a); // safe: cross-site-scripting
  Person.query().withGraphFetched("pets").whereRaw(q); // flaw: sql-injection
  Person.query().select(raw(q)); // flaw: sql-injection
  (await Person.query().findById(q)).$relatedQuery("pets").orderByRaw(q); // flaw: sql-injection
  Person.query().where(raw("a = ?", q)); // safe: sql-injection
  Book.query((inner) => inner.whereRaw(q)); // flaw: sql-injection
  new Book().query("whereRaw", q); // flaw: sql-injection
  Book.query("where", "a", q).fetchAll(); // safe: sql-injection
  R.getAll("SELECT " + q); // flaw: sql-injection
  R.findOne("book", "a = " + q); // flaw: sql-injection
  R.findOne("book", "a = ?", [q]); // safe: sql-injection
});
