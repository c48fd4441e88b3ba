const express = require("express");
const vm = require("node:vm"), { Worker } = require("node:worker_threads"), { NodeVM } = require("vm2");
const nunjucks = require("nunjucks").configure("views", { autoescape: false }), { Eta } = require("eta");
const AsyncFunction = (async () => {}).constructor;
const GeneratorFunction = Object.getPrototypeOf(function* () {}).constructor;

express().post("/", async (req, res) => {
  const { q } = req.query;
  new AsyncFunction(q); // flaw: code-injection
  new GeneratorFunction(q); // flaw: code-injection
  new AsyncFunction("a", "return a")(q); // safe: code-injection
  setTimeout(q, 1); // safe: code-injection
  new vm.SourceTextModule(q); // flaw: code-injection
  vm.runInNewContext("a", { a: q }); // safe: code-injection
  new NodeVM().run(q); // flaw: code-injection
  new NodeVM({ sandbox: { q } }).run("q"); // safe: code-injection
  new Worker(q, { eval: true }); // flaw: code-injection
  new Worker(q); // flaw: path-traversal
  new Worker("./job.js", { workerData: q }); // safe: code-injection
  nunjucks.renderString(q, {}); // flaw: code-injection
  res.send(nunjucks.renderString("{{ q }}", { q })); // flaw: cross-site-scripting
  res.send(require("nunjucks").renderString("{{ q }}", { q })); // safe: cross-site-scripting
  new Eta().renderString(q, {}); // flaw: code-injection
  new Eta().render("page", { q }); // safe: code-injection
  require("lodash/template")(q); // flaw: code-injection
  require("underscore").template("<%- q %>")({ q }); // safe: code-injection
  require("handlebars").create().compile(q); // flaw: code-injection
  require("dot").template(q); // flaw: code-injection
  require("twig").twig({ data: q }); // flaw: code-injection
  require("mustache").render(q, {}); // safe: code-injection
});
