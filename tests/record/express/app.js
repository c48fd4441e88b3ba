const { exec, execFile, execSync, spawn } = require("child_process");
const fs = require("fs");
const http = require("http");
const path = require("path");
const { promisify } = require("util");
const { PGlite } = require("@electric-sql/pglite");
const express = require("express");
const { folder, greet } = require("./vendor");

const [app, api, database] = [express(), express.Router(), new PGlite()];
const DEFAULT_WORD = "zqdefault";
const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
app.use(express.json(), express.urlencoded()).use("/api", api);

// Each part of a request
app.get("/query", (req, res) => res.json(execSync(`echo ${req.query.word}`))); // confirmed: command-injection
app.get("/segment/:name", (req, res) => res.send(`<b>${req.params.name}</b>`)); // confirmed: cross-site-scripting
app.get("/header", (req, res) => res.json(new RegExp(req.get("x-pattern")).test(""))); // confirmed: regex-injection
app.get("/cookie", (req, res) => res.redirect(req.headers.cookie.split("=")[1])); // confirmed: open-redirect
app.post("/form", (req, res) => res.json(new Function(`return "${req.body.text}"`)())); // confirmed: code-injection
app.post("/eval", (req, res) => res.json(eval(`"${String(req.body.text).trim()}" + req.method`))); // confirmed: code-injection

// Each way to call a sink
app.get("/later", async (req, res) => {
  await pause(5);
  fs.readFile(path.join(__dirname, "files", req.query.name), () => res.end()); // confirmed: path-traversal
});
app.get("/promised", async (req, res) => res.json(await promisify(execFile)(req.query.program).catch(() => 0))); // confirmed: command-injection
app.get("/shell", (req, res) => spawn("sh", ["-c", `echo ${req.query.word}`]).on("close", () => res.end())); // confirmed: command-injection
app.post("/rows", async (req, res) => {
  const { rows } = await database.query(`SELECT '${req.body.name}' AS name`); // confirmed: sql-injection
  await database.query("SELECT $1::text", [req.body.name]);
  res.json(rows);
});
app.post("/forward", (req, res) => {
  const outgoing = http.request(req.body.url, { method: "POST" }, (answer) => answer.resume().on("end", () => res.end())); // confirmed: request-forgery
  outgoing.end(req.body.text);
});

// No run makes these findings.
app.get("/never", (req, res) => exec(`echo ${req.query.word}`, () => res.end())); // possible: command-injection
app.get("/short", (req, res) => exec(`echo ${req.query.word}`, () => res.end())); // possible: command-injection
app.get("/equal", (req, res) => exec(`echo ${req.query.own ? req.query.word : DEFAULT_WORD}`, () => res.end())); // possible: command-injection
app.get("/inside", (req, res) => exec(`echo zqfixed words ${req.query.word ?? ""}`, () => res.end())); // possible: command-injection
let latest = "";
app.get("/first", (req, res) => pause(50).then(() => exec(`echo ${latest}`, () => res.end()))); // possible: command-injection
app.get("/second", (req, res) => {
  latest = req.query.word;
  res.end();
});

// The data arrives, and is harmless.
app.get("/tested", (req, res) => (/^\w+$/.test(req.query.word) ? exec(`echo ${req.query.word}`, () => res.end()) : res.end()));
app.get("/base", (req, res) => fs.readFile(path.join(__dirname, path.basename(req.query.name)), () => res.end()));
app.get("/json", (req, res) => res.json({ word: req.query.word }));
app.get("/plain", (req, res) => res.type("text/plain").send(req.query.word));
app.get("/argument", (req, res) => execFile("echo", [req.query.word], () => res.end()));
app.get("/local", (req, res) => res.redirect(`/find?word=${req.query.word}`));

app.use("/zqshelf", express.Router().get("/zqbooks", (req, res) => fs.readdir(folder, () => res.end())));

// The word was on the disk before the request sent it again.
app.get("/listed", (req, res) => res.json(fs.readdirSync("shelf").map((name) => fs.readFileSync(path.join("shelf", name)))));
app.get("/kept", async (req, res) => res.send(`<p>${await fs.promises.readFile("kept.txt", "utf8")}</p>`));
app.get("/called", (req, res) => fs.readFile("kept.txt", (error, bytes) => res.send(`<p>${bytes}</p>`)));

app.get("/hook", (req, res) => {
  app.get(`/hooks/${req.query.name}`, (inner, answer) => answer.send(`<b>${inner.query.text}</b>`)); // confirmed: cross-site-scripting
  res.end();
});

// The analysis cannot see these.
api.get("/stored/:word", (req, res) => {
  fs.writeFileSync("word.txt", req.params.word);
  exec(`echo ${fs.readFileSync("word.txt", "utf8")}`, () => res.end()); // missed: command-injection GET /api/stored/:word
});
api.get("/package", (req, res) => res.json(greet(req.query.name))); // missed: command-injection GET /api/package
api.get("/trusted", (req, res) => res.send(`<p>${tidy(req.query.text)}</p>`)); // missed: cross-site-scripting GET /api/trusted

/** The policy of this project wrongly takes it for a sanitizer. */
function tidy(text) {
  return text;
}

module.exports = { server: http.createServer(app), database };
