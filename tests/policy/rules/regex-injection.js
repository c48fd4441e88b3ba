const { escapeRegExp } = require("lodash");
require("express")().get("/", (req) => {
  const { q } = req.query;
  new RegExp(`^${q}`, "i"); // flaw: regex-injection
  RegExp(q); // flaw: regex-injection
  new RegExp(escapeRegExp(q)); // safe: regex-injection
  new RegExp(RegExp.escape(q)); // safe: regex-injection
  new RegExp(q.replace(/[.*+?^${}()|[\]\\]/g, "\\$&")); // safe: regex-injection
  /^a+$/.test(q); // safe: regex-injection
});
