const express = require("express"), app = express(), disposition = require("content-disposition");
app.put("/a/:id", (req, res) => res.send("No " + req.params.id)); // safe: cross-site-scripting
app.post("/a/:id", (req, res) => res.send("No " + req.params.id)); // flaw: cross-site-scripting
const both = (req, res) => res.send("No " + req.params.id); // flaw: cross-site-scripting
app.delete("/b/:id", both);
app.get("/b/:id", both);

app.post("/echo", (req, res) => res.send(req.body)); // safe: cross-site-scripting
app.post("/field", (req, res) => res.send(req.body.text)); // flaw: cross-site-scripting
app.get("/site", (req, res) => res.send(`<a href="//${req.headers.host}">`)); // safe: cross-site-scripting
app.get("/lines", (req, res) => res.write(JSON.stringify({ a: req.query.a }) + "\n")); // safe: cross-site-scripting
app.get("/script", (req, res) => res.write(`<script>a = ${JSON.stringify(req.query.a)}`)); // flaw: cross-site-scripting

app.get("/saved", ({ query: { name, text } }, res) => {
  res.setHeader("Content-Disposition", `attachment; filename="${name}"`);
  res.send(text); // safe: cross-site-scripting
});
app.get("/shown", ({ query: { name, text } }, res) => {
  res.setHeader("Content-Disposition", `inline; filename="${name}"`);
  res.send(text); // flaw: cross-site-scripting
});
app.get("/by-library", ({ query: { name, text } }, res) => {
  res.writeHead(200, { "Content-Disposition": disposition(name) });
  res.end(text); // safe: cross-site-scripting
});
app.get("/shown-by-library", ({ query: { name, text } }, res) => {
  res.writeHead(200, { "Content-Disposition": disposition(name, { type: "inline" }) });
  res.end(text); // flaw: cross-site-scripting
});
app.get("/typed", ({ query: { text } }, res) => {
  res.set("Content-Type", `text/calendar; charset=${process.env.CHARSET}`);
  res.send(text); // safe: cross-site-scripting
});

const api = express.Router();
api.use((req, res, next) => {
  res.type("json");
  next();
});
api.get("/a", (req, res) => res.send(`"${req.query.a}"`)); // safe: cross-site-scripting
api.get("/b", (req, res) => res.type("html").send(req.query.a)); // flaw: cross-site-scripting
app.use("/api", api);
