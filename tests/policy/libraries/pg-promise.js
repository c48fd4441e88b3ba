const express = require("express");
const pgp = require("pg-promise")(), db = pgp({});

express().post("/", async (req) => {
  const { q } = req.query;
  db.oneOrNone("SELECT " + q); // flaw: sql-injection
  db.oneOrNone("SELECT $1", q); // safe: sql-injection
  db.tx((t) => t.none("DELETE FROM " + q)); // flaw: sql-injection
  db.task("name", (t) => t.none("DELETE FROM $1:name", [q])); // safe: sql-injection
  db.any("SELECT $1:raw", [q]); // flaw: sql-injection
  db.any("SELECT $1:raw WHERE a = $2", ["b", q]); // safe: sql-injection
  db.any("SELECT $(what^)", { what: q }); // flaw: sql-injection
  db.any("SELECT $(what^) WHERE a = $(q)", { what: "b", q }); // safe: sql-injection
  db.any(new pgp.ParameterizedQuery({ text: "SELECT " + q })); // flaw: sql-injection
  db.any(new pgp.ParameterizedQuery({ text: "SELECT $1", values: [q] })); // safe: sql-injection
  db.none(pgp.helpers.insert({ a: q }, null, "t")); // safe: sql-injection
});
