const app = require("express")(), { readFileSync: read } = require("fs"), validator = require("validator");

app.get("/", ({ query: { a, b, c, d, e } }) => {
  if (validator.matches(a, "^[a-z0-9_-]*$")) read("/srv/" + a); // safe: path-traversal
  if (validator.matches(b, "[a-z0-9_-]+")) read("/srv/" + b); // flaw: path-traversal
  if (validator.matches(d, "^[a-z]+$", "m")) read("/srv/" + d); // flaw: path-traversal
  if (validator.matches(e, "^[a-z]+$", "i")) read("/srv/" + e); // safe: path-traversal
  if (c.match("^\\w+$")) read("/srv/" + c); // safe: path-traversal
});
