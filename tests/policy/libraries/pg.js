const express = require("express");
const pg = require("pg"), Cursor = require("pg-cursor"), format = require("pg-format");
const { neon } = require("@neondatabase/serverless"), vercel = require("@vercel/postgres");
const { PGlite } = require("@electric-sql/pglite");
const pool = new pg.Pool(), http = neon("");

express().post("/", async (req, res) => {
  const { q } = req.query;
  const client = await pool.connect();
  client.query({ text: "SELECT " + q }); // flaw: sql-injection
  client.query({ text: "SELECT $1", values: [q] }); // safe: sql-injection
  client.query(new Cursor("SELECT " + q)); // flaw: sql-injection
  client.query(new Cursor("SELECT $1", [q])); // safe: sql-injection
  client.query(format("SELECT %s", q)); // flaw: sql-injection
  client.query(format("SELECT %L, " + q, 1)); // flaw: sql-injection
  client.query(format("SELECT %I FROM t WHERE a = %L", q, q)); // safe: sql-injection
  http("SELECT " + q); // flaw: sql-injection
  http.query("SELECT " + q); // flaw: sql-injection
  http`SELECT ${q}`; // safe: sql-injection
  vercel.sql.query("SELECT " + q); // flaw: sql-injection
  res.send((await vercel.sql`SELECT a FROM t WHERE b = ${q}`).rows[0].a); // safe: cross-site-scripting
  new PGlite().exec("SELECT " + q); // flaw: sql-injection
  new PGlite().query("SELECT $1", [q]); // safe: sql-injection
});
