const express = require("express");
const fs = require("node:fs"), fse = require("fs-extra"), { basename } = require("node:path");
const { rimraf } = require("rimraf"), mkdirp = require("mkdirp"), shell = require("shelljs");

express().post("/", async (req, res) => {
  const { q } = req.query;
  fse.ensureSymlink("a", q); // flaw: path-traversal
  fse.outputJson("a.json", q); // safe: path-traversal
  rimraf.sync(q); // flaw: path-traversal
  rimraf.sync("/srv/" + basename(q)); // safe: path-traversal
  mkdirp(q); // flaw: path-traversal
  require("fast-glob").sync(q); // flaw: path-traversal
  require("jsonfile").writeFile("a.json", q); // safe: path-traversal
  shell.rm("-rf", q); // flaw: path-traversal
  Bun.file(q); // flaw: path-traversal
  Bun.write("a.txt", q); // safe: path-traversal
  Deno.readTextFile(q); // flaw: path-traversal
  try {
    await fs.promises.readFile(basename(q));
  } catch (error) {
    res.send(error.message); // flaw: cross-site-scripting
    res.send(error.code); // safe: cross-site-scripting
  }
});
