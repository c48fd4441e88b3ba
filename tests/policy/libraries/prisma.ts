import express from "express";
import { PrismaClient } from "@prisma/client";
import { Prisma, PrismaClient as Generated } from "./generated/client";
class PrismaService extends PrismaClient {}
const service = new PrismaService(), generated = new Generated();

express().post("/", async (req, res) => {
  const { q } = req.query;
  service.$queryRawUnsafe("SELECT " + q); // flaw: sql-injection
  service.$queryRawUnsafe("SELECT $1", q); // safe: sql-injection
  generated.$transaction((tx) => tx.$executeRawUnsafe("DELETE FROM " + q)); // flaw: sql-injection
  void generated.$queryRaw`SELECT ${Prisma.raw(q)}`; // flaw: sql-injection
  generated.$queryRaw(Prisma.sql`SELECT ${Prisma.join([q, q])}`); // safe: sql-injection
  res.send((await service.user.findUniqueOrThrow({ where: { a: q } })).b); // safe: cross-site-scripting
});
