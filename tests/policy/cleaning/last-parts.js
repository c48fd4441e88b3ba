const app = require("express")(), path = require("path"), { readFileSync: read } = require("fs");
app.get("/", ({ query: { name, other, url } }) => {
  read("/srv/" + name.split("/").pop()); // safe: path-traversal
  read("/srv/" + name.split("/").pop() + "/key"); // flaw: path-traversal
  read("/srv/" + name.split("/").pop().replace(/\\/g, "/")); // flaw: path-traversal
  read("/srv/" + decodeURIComponent(name.split("/").pop())); // flaw: path-traversal
  read("/srv/" + name.slice(name.lastIndexOf("/") + 1)); // safe: path-traversal
  read("/srv/" + name.slice(other.lastIndexOf("/") + 1)); // flaw: path-traversal
  read("/srv/a" + name.substring(name.lastIndexOf("."))); // safe: path-traversal
  read("/srv/" + name.substring(name.indexOf("/") + 1)); // flaw: path-traversal
  if (!name.includes(path.sep)) read("/srv/" + name); // safe: path-traversal
  read(`/srv/${new URL(url).hostname}.json`); // safe: path-traversal
  read(`/srv/${new URL(url).search}.json`); // flaw: path-traversal
});
