import express from "express";
import { BaseEntity, Brackets, DataSource, Raw, Repository, getManager } from "typeorm";
const source = new DataSource({}), users = source.getRepository("User");
class Book extends BaseEntity {}
class Shelves extends Repository<Book> {
  named(name: string) { return this.createQueryBuilder().where("name = " + name); } // flaw: sql-injection
}
const extended = users.extend({
  named(name: string) { return this.createQueryBuilder().having("name = " + name); }, // flaw: sql-injection
});

express().post("/", async (req, res) => {
  const { q } = req.query;
  new Shelves().named(q);
  extended.named(q);
  getManager().query("SELECT " + q); // flaw: sql-injection
  source.createQueryRunner().stream("SELECT " + q); // flaw: sql-injection
  source.transaction((manager) => manager.createQueryBuilder().addSelect(q)); // flaw: sql-injection
  void source.sql`SELECT ${q}`; // safe: sql-injection
  Book.createQueryBuilder().take(1).addGroupBy(q); // flaw: sql-injection
  users.createQueryBuilder().leftJoinAndSelect("u.a", "a", "a.b = " + q); // flaw: sql-injection
  users.createQueryBuilder().leftJoinAndSelect("u.a", "a", "a.b = :q", { q }); // safe: sql-injection
  users.createQueryBuilder().where(new Brackets((inner) => inner.orWhere(q))); // flaw: sql-injection
  users.createQueryBuilder().where({ a: q }).andWhere("b = :q", { q }); // safe: sql-injection
  users.createQueryBuilder().update().set({ a: () => "a + " + q }); // flaw: sql-injection
  users.createQueryBuilder().update().set({ a: q }); // safe: sql-injection
  users.createQueryBuilder().update().set(req.body); // safe: sql-injection
  users.findBy({ a: Raw((alias) => `${alias} > ${q}`) }); // flaw: sql-injection
  res.send((await users.findOneBy({ a: Raw((alias) => `${alias} > :q`, { q }) })).b); // safe: cross-site-scripting
  res.send((await users.save(users.create({ a: q }))).a); // flaw: cross-site-scripting
  res.send((await users.save(users.create({ a: q }))).id); // safe: cross-site-scripting
});
