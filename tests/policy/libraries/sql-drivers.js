const express = require("express");
const mysql = require("mysql2"), mariadb = require("mariadb"), planetscale = require("@planetscale/database");
const mssql = require("mssql"), tedious = require("tedious"), oracledb = require("oracledb");
const clickhouse = require("@clickhouse/client").createClient(), cassandra = new (require("cassandra-driver").Client)({});

express().post("/", async (req, res) => {
  const { q } = req.query;
  mysql.createPool({}).promise().execute({ sql: "SELECT " + q }); // flaw: sql-injection
  mysql.createPool({}).promise().execute({ sql: "SELECT ?", values: [q] }); // safe: sql-injection
  const maria = await mariadb.createPool({}).getConnection();
  maria.batch("INSERT INTO " + q, []); // flaw: sql-injection
  maria.batch("INSERT INTO t VALUES (?)", [[q]]); // safe: sql-injection
  planetscale.connect({}).transaction((tx) => tx.execute("SELECT " + q)); // flaw: sql-injection
  planetscale.connect({}).execute("SELECT ?", [q]); // safe: sql-injection
  const pool = await mssql.connect("");
  pool.request().input("a", 1).batch("SELECT " + q); // flaw: sql-injection
  res.send((await pool.request().input("a", q).query("SELECT b FROM t WHERE a = @a")).recordset[0].b); // safe: cross-site-scripting
  new tedious.Request("SELECT " + q, () => {}); // flaw: sql-injection
  new tedious.Request("SELECT @a", () => {}).addParameter("a", tedious.TYPES.Text, q); // safe: sql-injection
  const oracle = await oracledb.getConnection({});
  oracle.execute("SELECT " + q); // flaw: sql-injection
  oracle.execute("SELECT :a", { a: q }); // safe: sql-injection
  clickhouse.command({ query: "DROP TABLE " + q }); // flaw: sql-injection
  clickhouse.query({ query: "SELECT {a: String}", query_params: { a: q } }); // safe: sql-injection
  cassandra.batch([{ query: "DELETE FROM " + q }]); // flaw: sql-injection
  cassandra.execute("SELECT a FROM t WHERE b = ?", [q]); // safe: sql-injection
});
