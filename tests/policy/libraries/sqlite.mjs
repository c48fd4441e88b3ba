import express from "express";
import sqlite3 from "sqlite3";
import Better from "better-sqlite3";
import { open } from "sqlite";
import { DatabaseSync } from "node:sqlite";
import { Database } from "bun:sqlite";
import { createClient } from "@libsql/client/web";
const better = new Better("a.db"), libsql = createClient({});

express().post("/", async (req, res) => {
  const { q } = req.query;
  new sqlite3.Database("a.db").each("SELECT " + q); // flaw: sql-injection
  new sqlite3.Database("a.db").each("SELECT ?", q); // safe: sql-injection
  (await open({})).all("SELECT " + q); // flaw: sql-injection
  (await open({})).all("SELECT ?", q); // safe: sql-injection
  better.transaction((name) => better.pragma(name))(q); // flaw: sql-injection
  res.send(better.prepare("SELECT a FROM t WHERE b = ?").pluck().get(q)); // safe: cross-site-scripting
  new DatabaseSync("a.db").prepare("SELECT " + q); // flaw: sql-injection
  new DatabaseSync("a.db").prepare("SELECT ?").run(q); // safe: sql-injection
  new Database("a.db").query("SELECT " + q).all(); // flaw: sql-injection
  res.send(new Database("a.db").query("SELECT a FROM t WHERE b = ?").get(q).a); // safe: cross-site-scripting
  libsql.batch(["SELECT " + q]); // flaw: sql-injection
  libsql.batch([{ sql: "SELECT " + q, args: [] }]); // flaw: sql-injection
  libsql.batch([{ sql: "SELECT ?", args: [q] }, ["SELECT ?", [q]]]); // safe: sql-injection
});
