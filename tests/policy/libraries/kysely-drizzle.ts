import express from "express";
import { CompiledQuery, Kysely, sql } from "kysely";
import { drizzle } from "drizzle-orm/better-sqlite3";
import { eq, sql as fragment } from "drizzle-orm";
const kysely = new Kysely({}), db = drizzle("a.db");

express().post("/", async (req, res) => {
  const { q } = req.query;
  kysely.selectFrom("t").where(sql.raw(q)).execute(); // flaw: sql-injection
  kysely.executeQuery(CompiledQuery.raw(q)); // flaw: sql-injection
  kysely.executeQuery(CompiledQuery.raw("SELECT ?", [q])); // safe: sql-injection
  sql`SELECT ${sql.ref(q)}, ${q}`.execute(kysely); // safe: sql-injection
  res.send((await kysely.selectFrom("t").selectAll().where("a", "=", q).execute())[0].b); // safe: cross-site-scripting
  db.run("SELECT " + q); // flaw: sql-injection
  db.transaction((tx) => tx.all("SELECT " + q)); // flaw: sql-injection
  db.select().from(table).orderBy(fragment.raw(q)); // flaw: sql-injection
  db.run(fragment`SELECT ${q}`); // safe: sql-injection
  db.insert(table).values(req.body); // safe: sql-injection
  res.send((await db.select().from(table).where(eq(table.a, q)))[0].b); // safe: cross-site-scripting
});
