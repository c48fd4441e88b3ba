const app = require("express")(), { exec } = require("child_process"), _ = require("lodash");
app.get("/1", require("express-validator").query("a").notEmpty(), (req) => exec("x " + require("express-validator").matchedData(req).a)); // flaw: command-injection
app.get("/2", (req) => exec("x " + _.get(req, "query.a"))); // flaw: command-injection
app.get("/3", (req) => exec("x " + require("parseurl")(req).query)); // flaw: command-injection
app.get("/4", (req) => exec("x " + require("basic-auth")(req).name)); // flaw: command-injection
app.post("/5", (req) => require("formidable").formidable().parse(req, (e, fields) => exec("x " + fields.a))); // flaw: command-injection
app.post("/6", (req) => { const b = require("busboy")({ headers: req.headers }); b.on("field", (n, v) => exec("x " + v)); req.pipe(b); }); // flaw: command-injection
app.post("/7", async (req) => exec("x " + (await require("co-body").json(req)).a)); // flaw: command-injection
app.get("/8", (req) => exec("x " + _.pick(req, ["query"]).query.a)); // flaw: command-injection
app.get("/9", (req) => exec("x " + _.get(req.query, "a"))); // flaw: command-injection
app.get("/10", (req) => { const { z } = require("zod"); exec("x " + z.object({ query: z.object({ a: z.string() }) }).parse(req).query.a); }); // flaw: command-injection
app.get("/11", (req) => { for (const k of ["query", "body"]) exec("x " + req[k].a); }); // flaw: command-injection
app.get("/12/:a", (req) => { const c = { ...req }; exec("x " + c.params.a); }); // flaw: command-injection
