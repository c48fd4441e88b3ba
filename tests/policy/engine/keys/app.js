const app = require("express")();
const { exec } = require("node:child_process");
const _ = require("lodash");
const settings = { folder: "/srv/data", title: "", visitors: {} };
const EDITABLE = { title: "SITE_TITLE", motto: "SITE_MOTTO" };
const cache = new Map();
function copy(to, from) { for (const key of Object.keys(from)) to[key] = from[key]; return to; }
app.post("/settings", (req) => {
  _.set(settings, "title", req.body.title);
  settings.visitors[req.body.name] = req.body.name;
  for (const field of Object.keys(EDITABLE)) process.env[EDITABLE[field]] = req.body[field];
  cache.set(req.body.key, { folder: "/srv/cache" });
});
app.get("/use", (req) => {
  exec("echo " + settings.title); // flaw: command-injection
  exec("ls " + settings.folder); // safe
  exec("echo " + process.env.SITE_MOTTO); // flaw: command-injection
  exec("ls " + process.env.HOME); // safe
  exec("ls " + cache.get(req.query.key).folder); // safe
  const job = copy({}, { program: "ls", argument: req.query.a });
  exec(job.argument); // flaw: command-injection
  exec(job.program); // safe
});
