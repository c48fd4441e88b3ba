import express from "express";
import { MikroORM, raw, sql } from "@mikro-orm/postgresql";

express().post("/", async (req) => {
  const { q } = req.query;
  const em = (await MikroORM.init({})).em.fork();
  em.getConnection().execute("SELECT " + q); // flaw: sql-injection
  em.execute("SELECT ?", [q]); // safe: sql-injection
  em.qb("Book").select("*").where("a = " + q); // flaw: sql-injection
  em.createQueryBuilder("Book").where({ a: q }).orderBy({ a: "asc" }); // safe: sql-injection
  em.find("Book", { [raw(q)]: 1 }); // flaw: sql-injection
  em.find("Book", { [sql`lower(${q})`]: 1 }); // safe: sql-injection
});
