const app = require("express")(), knex = require("knex")({}), { sql } = require("kysely");

app.post("/page", async (req, res) => {
  await knex.transaction(async (trx) => {
    const row = await trx("pages").where("id", 1).first();
    row.data.html = req.body.html;
    res.send(row.data.html); // flaw: cross-site-scripting
  });
});
app.get("/page", async (req, res) => {
  res.send((await knex("pages").where("id", 1).first()).data.html); // safe: cross-site-scripting
});
app.get("/untyped", async (req, res) => {
  let query = req.app.locals.db.selectFrom("pages").selectAll();
  query = query.where("slug", "=", req.query.slug);
  const page = await query.executeTakeFirst();
  res.send(page.title); // safe: cross-site-scripting
  query.where(sql.raw(req.query.filter)); // flaw: sql-injection
});
