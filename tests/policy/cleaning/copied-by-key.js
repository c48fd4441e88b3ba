const app = require("express")(), { readFileSync: read } = require("fs");

function copy(from) {
  const to = {};
  for (const key in from) to[key] = from[key];
  return to;
}
app.get("/overwritten", (req) => {
  const options = copy({ ...req.query, folder: "/srv" });
  read(options.folder); // safe: path-traversal
  read(options.name); // flaw: path-traversal
});
