const express = require("express"), app = express(), join = require("url-join");
app.get("/tenant", ({ query: { host } }) => {
  if (!host.endsWith(".id.example")) return;
  fetch(`https://${host}/keys`); // flaw: request-forgery
  if (/^[\w.-]+$/.test(host)) fetch(`https://${host}/keys`); // safe: request-forgery
});
app.get("/joined", ({ query: { id } }) => {
  fetch(["https://api.example", "users", id].join("/")); // safe: request-forgery
  fetch([id, "users"].join("/")); // flaw: request-forgery
  fetch(join("https://api.example", "users", id)); // safe: request-forgery
  fetch(join(id, "users")); // flaw: request-forgery
});
app.get("/filtered", ({ query: { url } }) => {
  require("node-fetch")(url, { agent: require("request-filtering-agent").useAgent(url) }); // safe: request-forgery
});

app.get("/docs/*", (req, res) => {
  if (req.query.a) res.redirect(req.originalUrl + "/"); // safe: open-redirect
  if (req.query.b) res.redirect(req.baseUrl + "/login"); // safe: open-redirect
  if (req.query.c) res.redirect(req.url.slice(5)); // flaw: open-redirect
  if (req.query.d) res.redirect(req.url.replace(/^\/docs/, "")); // flaw: open-redirect
});
app.use("/old", (req, res) => {
  if (req.query.a) res.redirect(req.originalUrl + "/"); // safe: open-redirect
  else res.redirect(req.url); // flaw: open-redirect
});
app.get("/*", (req, res) => res.redirect(req.path + "/")); // flaw: open-redirect
