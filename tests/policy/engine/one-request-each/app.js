const app = require("express")();
const { exec } = require("node:child_process");
const checked = async (data) => data;
app.post("/a", async (req, res) => { const data = await checked({}); data.name = req.body.name; res.json(data); });
app.post("/b", async () => { const data = await checked({ name: "b" }); exec("ls " + data.name); }); // safe
app.get("/c", (req, res, next) => { res.locals.folder = req.query.f; next(); }, (req, res) => {
  exec("ls " + res.locals.folder); // flaw: command-injection
});
app.get("/d", (req, res, next) => { res.locals.folder = "/srv"; next(); }, (req, res) => {
  exec("ls " + res.locals.folder); // safe
});
