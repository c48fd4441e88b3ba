const app = require("express")(), { z } = require("zod"), { readFileSync: read } = require("fs");

function validate(payload, schema) {
  try {
    return schema.extend({ token: z.string().optional() }).parse(payload);
  } catch (cause) {
    throw new Error("invalid", { cause });
  }
}
app.get("/number", (req) => read("/srv/" + validate(req.query, z.object({ id: z.coerce.number() })).id)); // safe: path-traversal
app.get("/string", (req) => read("/srv/" + validate(req.query, z.object({ id: z.string() })).id)); // flaw: path-traversal
