const app = require("express")();
const { exec } = require("node:child_process");
const { matchedData, query } = require("express-validator");
app.set("trust proxy", true);
app.post("/1", async (req) => {
  exec("whois " + req.ip); // flaw: command-injection
});
app.post("/2", async (req, res) => {
  res.send("<a href=" + req.protocol + "://app.example>home</a>"); // flaw: cross-site-scripting
});
app.post("/3", query("dir").notEmpty(), async (req) => {
  exec("ls " + matchedData(req).dir); // flaw: command-injection
});
app.post("/4", async (req, res) => {
  res.location("/items/1").send("<p>" + req.body.name); // flaw: cross-site-scripting
});
app.post("/5", async (req, res) => {
  res.type("html").json({ name: req.body.name }); // flaw: cross-site-scripting
});
app.post("/6", async (req, res) => {
  res.json({ name: req.body.name }); // safe
});
app.use("/7/:team", (req, res) => {
  res.send("<p>Mounted at " + req.baseUrl); // flaw: cross-site-scripting
});
