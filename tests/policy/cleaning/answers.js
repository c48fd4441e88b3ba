const app = require("express")(), crypto = require("crypto"), { readFileSync: read } = require("fs"), vendor = require("some-vendor");
app.get("/awaited", async ({ query: { a } }, res) => {
  res.send(await vendor.refreshToken(a)); // safe: cross-site-scripting
  res.send(await vendor.bucket.file(a).download()); // safe: cross-site-scripting
  res.send(await vendor.renderMarkdown(a)); // flaw: cross-site-scripting
  res.send(await vendor.document(a).toHtml()); // flaw: cross-site-scripting
  res.send(vendor.decorate(a)); // flaw: cross-site-scripting
});
app.get("/options", ({ query: { a } }, res) => {
  res.redirect(vendor.loginUrl({ state: a })); // safe: open-redirect
  res.redirect(vendor.withDefaults({ target: a }).target); // flaw: open-redirect
  res.redirect(vendor.withDefaults({ target: a }).home); // safe: open-redirect
  res.redirect(vendor.firstOf([a])); // flaw: open-redirect
});
const index = require("lunr")(function () {});
app.get("/search", (req) => read(index.search(req.query.a)[0].ref)); // safe: path-traversal
app.get("/secret", ({ query: { key, sealed } }) => {
  read(crypto.createDecipheriv("aes-256-ctr", key, key).update(read("name")).toString()); // safe: path-traversal
  read(crypto.createDecipheriv("aes-256-ctr", "k", "i").update(sealed, "hex", "utf8")); // flaw: path-traversal
});
