import express from "express";
import postgres from "postgres";
import pg from "pg";
import SQL from "sql-template-strings";
import tag, { raw, join } from "sql-template-tag";
import { sql as slonik } from "slonik";
import { raw as slonikRaw } from "slonik-sql-tag-raw";
const sql = postgres(), pool = new pg.Pool();

express().post("/", async (req) => {
  const { q } = req.query;
  sql.begin((inner) => inner.unsafe("SELECT " + q)); // flaw: sql-injection
  sql.begin((inner) => inner`SELECT ${q} FROM ${inner(q)}`); // safe: sql-injection
  Bun.sql.unsafe("SELECT " + q); // flaw: sql-injection
  Bun.sql`SELECT ${q}`; // safe: sql-injection
  pool.query(SQL`SELECT `.append(q)); // flaw: sql-injection
  pool.query(SQL`SELECT 1`.append(SQL` WHERE a = ${q}`)); // safe: sql-injection
  pool.query(tag`SELECT ${raw(q)}`); // flaw: sql-injection
  pool.query(tag`SELECT ${join([q, q])}`); // safe: sql-injection
  pool.query(slonik.unsafe`SELECT ${slonikRaw(q)}`); // flaw: sql-injection
  pool.query(slonik.type({})`SELECT ${slonik.identifier([q])}, ${q}`); // safe: sql-injection
});
