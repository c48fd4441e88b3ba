const app = require("express")();
const multer = require("multer"), send = require("koa-send"), fse = require("fs-extra");
app.post("/1", async (req) => {
  await req.files.doc.mv("/srv/uploads/" + req.body.folder + "/doc"); // flaw: path-traversal
});
app.post("/2", async (req) => {
  await fse.createFile("/srv/uploads/" + req.body.name); // flaw: path-traversal
});
app.post("/3", async (req, res) => {
  res.sendfile("/srv/uploads/" + req.query.name, { root: "/" }); // flaw: path-traversal
});
app.post("/4", async (req, res) => {
  res.sendFile("/srv/uploads/" + req.query.name, { root: "/" }); // flaw: path-traversal
});
app.post("/5", async (req, res) => {
  res.sendFile(req.query.name, { root: "/srv/uploads" }); // safe
});
multer.diskStorage({ destination: (req, file, done) => done(null, "/srv/uploads/" + req.body.folder) }); // flaw: path-traversal
new (require("koa"))().use((ctx) => send(ctx, "public/" + ctx.query.name)); // flaw: path-traversal
