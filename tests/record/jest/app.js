const fs = require("fs");
const express = require("express");

const app = express();
app.get("/hello/:name", (req, res) => res.send(`<p>${req.params.name}</p>`)); // confirmed: cross-site-scripting
app.get("/go", (req, res) => res.redirect(req.query.to)); // confirmed: open-redirect
app.get("/file", (req, res) => fs.readFile(req.query.name, () => res.end())); // confirmed: path-traversal

module.exports = app;
