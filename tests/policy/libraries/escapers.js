const express = require("express");
const crypto = require("node:crypto");

express().post("/", async (req, res) => {
  const { q } = req.query;
  new RegExp(q); // flaw: regex-injection
  new RegExp(require("escape-string-regexp")(q)); // safe: regex-injection
  new RegExp("^" + require("escape-regexp")(q)); // safe: regex-injection
  res.send(require("escape-string-regexp")(q)); // flaw: cross-site-scripting
  res.send(require("entities").encodeHTML(q)); // safe: cross-site-scripting
  res.send(require("lodash/escape")(q)); // safe: cross-site-scripting
  res.send(crypto.hash("sha256", q)); // safe: cross-site-scripting
  res.send(require("md5")(q)); // safe: cross-site-scripting
});
