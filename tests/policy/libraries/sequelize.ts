import express from "express";
import { Sequelize } from "sequelize-typescript";
import { cast, col, fn, literal } from "sequelize";
const db = new Sequelize({});

express().post("/", async (req) => {
  const { q } = req.query;
  db.query({ query: "SELECT " + q, values: [] }); // flaw: sql-injection
  db.query("SELECT :a", { replacements: { a: q } }); // safe: sql-injection
  Order.findAll({ order: literal(q) }); // flaw: sql-injection
  Order.findAll({ order: Sequelize.literal(`a = ${db.escape(q)}`) }); // safe: sql-injection
  Order.findAll({ attributes: [fn(q, col("a"))] }); // flaw: sql-injection
  Order.findAll({ attributes: [fn("lower", q), cast(q, "text")] }); // safe: sql-injection
});
