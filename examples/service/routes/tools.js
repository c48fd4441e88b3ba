import { Router } from "express";
import { archive, archiveSafely } from "../lib/shell.js";

/** @type {Map<string, (values: number[]) => number>} */
const FORMULAS = new Map([
  ["least", (values) => Math.min(...values)],
  ["most", (values) => Math.max(...values)],
]);

export const tools = Router();

tools.post("/archive", async (req, res) => {
  res.json(await archive(req.body.folder));
});

tools.post("/safe/archive", async (req, res) => {
  res.json(await archiveSafely(req.body.folder));
});

tools.post("/formula", (req, res) => {
  res.json(eval(`Math.${req.body.formula}(1, 2)`)); // flaw: code-injection
});

tools.post("/safe/formula", (req, res) => {
  res.json(FORMULAS.get(req.body.formula)?.([1, 2])); // safe: code-injection
});
