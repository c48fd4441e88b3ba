const users = new (require("mongodb").MongoClient)("").db().collection("users");
const User = require("mongoose").model("User");
require("express")().post("/:id", (req) => {
  const { name } = req.body;
  users.findOne({ name }); // flaw: nosql-injection
  users.deleteMany(req.query); // flaw: nosql-injection
  User.find({ $or: [{ name }, { alias: "a" }] }); // flaw: nosql-injection
  User.find(JSON.parse(req.query.filter)); // flaw: nosql-injection
  User.find({ name: { $eq: name } }); // safe: nosql-injection
  User.find({ name: String(name), alias: `${name}`, mail: name.toLowerCase() }); // safe: nosql-injection
  User.find({ id: req.params.id }); // safe: nosql-injection
  User.updateOne({ id: 1 }, { name }); // safe: nosql-injection
  if (typeof name !== "string") return;
  users.findOne({ name }); // safe: nosql-injection
  eval(name); // flaw: code-injection
});
