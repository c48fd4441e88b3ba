import { Router } from "express";
import { MongoClient } from "mongodb";
import serialize from "node-serialize";

const members = new MongoClient(process.env.MONGO_URL ?? "mongodb://127.0.0.1").db().collection("members");
const TITLES = ["Sales", "Stock"];
const GROUPS = ["list", "chart"];
/** @type {Record<string, Record<string, unknown>>} */
const views = { list: {}, chart: {} };

export const search = Router();

search.post("/member", async (req, res) => {
  res.json(await members.findOne({ key: req.body.key })); // flaw: nosql-injection
});

search.post("/safe/member", async (req, res) => {
  res.json(await members.findOne({ key: String(req.body.key) })); // safe: nosql-injection
});

search.post("/titles", (req, res) => {
  const pattern = new RegExp(req.body.text); // flaw: regex-injection
  res.json(TITLES.filter((title) => pattern.test(title)));
});

search.post("/safe/titles", (req, res) => {
  res.json(TITLES.filter((title) => title.includes(req.body.text))); // safe: regex-injection
});

search.post("/view", (req, res) => {
  views[req.body.group][req.body.name] = true; // flaw: prototype-pollution
  res.end();
});

search.post("/safe/view", (req, res) => {
  if (GROUPS.includes(req.body.group)) views[req.body.group][req.body.name] = true; // safe: prototype-pollution
  res.end();
});

search.post("/saved", (req, res) => {
  res.json(serialize.unserialize(req.body.saved)); // flaw: unsafe-deserialization
});

search.post("/safe/saved", (req, res) => {
  res.json(JSON.parse(req.body.saved)); // safe: unsafe-deserialization
});
