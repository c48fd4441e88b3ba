const express = require("express");
const { AsyncLocalStorage } = require("node:async_hooks"), { PassThrough, Transform } = require("node:stream");
const storage = new AsyncLocalStorage();

express().post("/", async (req) => {
  const { q } = req.query;
  storage.run({ name: q, kind: "a" }, () => {
    eval(storage.getStore().name); // flaw: code-injection
    eval(storage.getStore().kind); // safe: code-injection
  });
  const form = new FormData();
  form.append("name", q);
  form.append("kind", "a");
  eval(form.get("name")); // flaw: code-injection
  eval(form.get("kind")); // safe: code-injection
  const copy = structuredClone({ name: q, kind: "a" });
  eval(copy.name); // flaw: code-injection
  eval(copy.kind); // safe: code-injection
  structuredClone([q]).forEach((one) => eval(one)); // flaw: code-injection
  eval(structuredClone(new Map([["name", q]])).get("name")); // flaw: code-injection
  eval(structuredClone(q).trim()); // flaw: code-injection
  const filled = new PassThrough(), fixed = new PassThrough();
  filled.end(q);
  fixed.end("a");
  filled.on("data", (chunk) => eval(chunk)); // flaw: code-injection
  fixed.on("data", (chunk) => eval(chunk)); // safe: code-injection
  new Transform({ transform: (chunk) => eval(chunk) }).write(q); // flaw: code-injection
  req.pipe(new Transform({ transform: (chunk) => eval(chunk) })); // flaw: code-injection
});
