const app = require("express")();
const { exec } = require("node:child_process"), { PassThrough } = require("node:stream");
const context = new (require("node:async_hooks").AsyncLocalStorage)();
app.post("/1", async (req) => {
  context.run({ tenant: req.query.tenant }, () => exec("ls " + context.getStore().tenant)); // flaw: command-injection
});
app.post("/2", async (req) => {
  const form = new FormData();
  form.append("dir", req.query.dir);
  exec("ls " + form.get("dir")); // flaw: command-injection
});
app.post("/3", async (req) => {
  const headers = new Headers();
  headers.append("dir", req.query.dir);
  exec("ls " + headers.get("dir")); // flaw: command-injection
});
app.post("/4", async (req) => {
  const copy = new URLSearchParams(new URLSearchParams({ dir: req.query.dir }));
  exec("ls " + copy.get("dir")); // flaw: command-injection
});
app.post("/5", async (req) => {
  const url = new URL("http://app.example/");
  url.search = req.query.rest;
  exec("ls " + url.searchParams.get("dir")); // flaw: command-injection
});
app.post("/6", async (req) => {
  const url = new URL("http://app.example/");
  url.username = req.query.user;
  exec("git clone " + url.href); // flaw: command-injection
});
app.post("/7", async (req) => {
  const job = { dir: req.query.dir };
  const shown = structuredClone(job);
  shown.dir = "hidden";
  exec("ls " + job.dir); // flaw: command-injection
});
app.post("/8", async (req) => {
  const job = { dir: "/srv" };
  const mine = structuredClone(job);
  mine.dir = req.query.dir;
  exec("ls " + job.dir); // safe
});
app.post("/9", async (req) => {
  const options = {};
  exec("ls " + (await Promise.resolve(req.query.dir).then(options.transform))); // flaw: command-injection
});
app.post("/10", async (req) => {
  const pipe = new PassThrough();
  pipe.write(req.query.dir);
  pipe.on("data", (chunk) => exec("ls " + chunk)); // flaw: command-injection
});
app.post("/11", async (req) => {
  exec("ls " + Buffer.concat(await req.toArray())); // flaw: command-injection
});
