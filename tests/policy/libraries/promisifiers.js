const express = require("express");
const fs = require("node:fs"), cp = require("node:child_process"), { promisify } = require("node:util");
const Bluebird = require("bluebird"), pify = require("pify"), Q = require("q");
const db = new (require("sqlite3").Database)("a.db");
const echo = (text, done) => done(null, text);
Bluebird.promisifyAll(cp);

express().post("/", async (req, res) => {
  const { q } = req.query;
  promisify(db.all.bind(db))("SELECT " + q); // flaw: sql-injection
  promisify(db.all).call(db, "SELECT ?", q); // safe: sql-injection
  promisify(cp.execFile)("sh", ["-c", q]); // flaw: command-injection
  promisify(cp.execFile)("ls", [q], { shell: true }); // flaw: command-injection
  res.send((await promisify(cp.execFile)("ls", [q])).stdout); // safe: cross-site-scripting
  cp.execAsync(q); // flaw: command-injection
  cp.execFileAsync("ls", [q]); // safe: command-injection
  Bluebird.promisifyAll(db).allAsync(q); // flaw: sql-injection
  pify(fs).unlink(q); // flaw: path-traversal
  pify(fs).writeFile("a", q); // safe: path-traversal
  res.send(await pify(echo)(q)); // flaw: cross-site-scripting
  require("es6-promisify").promisify(fs.unlink)(q); // flaw: path-traversal
  require("thenify")(fs.unlink)(q); // flaw: path-traversal
  require("thenify")(fs.writeFile)("a", q); // safe: path-traversal
  require("mz/fs").unlink(q); // flaw: path-traversal
  require("mz/child_process").execFile("ls", [q]); // safe: command-injection
  Q.nfcall(fs.unlink, q); // flaw: path-traversal
  Q.nfcall(fs.writeFile, "a", q); // safe: path-traversal
  Q.ninvoke(db, "all", q); // flaw: sql-injection
  Q.ninvoke(db, "all", "SELECT ?", q); // safe: sql-injection
});
