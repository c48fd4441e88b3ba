const express = require("express"), app = express(), multer = require("multer");
app.use(express.text(), require("method-override")("_method"));
app.put("/a/:id", (req, res) => res.send("No " + req.params.id)); // flaw: cross-site-scripting
app.post("/echo", (req, res) => res.send(req.body)); // flaw: cross-site-scripting
app.post("/upload", multer({ preservePath: true }).single("a"), (req) => {
  require("fs").writeFileSync("/srv/" + req.file.originalname, ""); // flaw: path-traversal
});
