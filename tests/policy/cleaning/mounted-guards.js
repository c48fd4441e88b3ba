const express = require("express"), mongoose = require("mongoose"), { rmSync } = require("fs");
const app = express(), User = mongoose.model("User", new mongoose.Schema({}));
const [early, late, twice] = [express.Router(), express.Router(), express.Router()];
early.post("/", (req) => User.findOne({ name: req.body.name })); // flaw: nosql-injection
late.post("/", (req) => User.findOne({ name: req.body.name })); // safe: nosql-injection
twice.post("/", (req) => User.findOne({ name: req.body.name })); // flaw: nosql-injection
early.post("/trimmed", ({ body: { name, mail, code } }) => {
  if (!name.trim() || !/\S@\S/.test(mail) || !/\w/.test(code)) return;
  User.findOne({ name, mail }); // safe: nosql-injection
  User.findOne({ code }); // flaw: nosql-injection
});
early.post("/:id", async ({ params: { id } }) => {
  if (await User.findById(id)) rmSync("/srv/" + id); // safe: path-traversal
  else rmSync("/srv/" + id); // flaw: path-traversal
});
app.use("/early", early);
app.use("/first", twice);
app.use(require("express-mongo-sanitize")());
app.use("/late", late);
app.use("/second", twice);

function addRoutes(server) {
  server.get("/a/:id(\\d+)", (req) => rmSync("/srv/" + req.params.id)); // safe: path-traversal
  server.get("/b/:id", (req) => rmSync("/srv/" + req.params.id)); // flaw: path-traversal
}
addRoutes(app);
exports.inDevelopment = (server) => addRoutes(server);
