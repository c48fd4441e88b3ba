// Prints what a program can tell about the functions that are watched. A recording must not change it.
import * as childProcess from "node:child_process";
import fs, { readFile } from "node:fs";
import http from "node:http";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { inspect, promisify } from "node:util";
import { Worker } from "node:worker_threads";
import express from "express";
import * as got from "got";
import { ask, listen } from "./ask.cjs";

const require = createRequire(import.meta.url);
const show = (...facts) => console.log(JSON.stringify(facts));

show(readFile === fs.readFile, readFile.name, readFile.length, Object.keys(fs), Object.keys(childProcess));
show(/a/.constructor === RegExp, new RegExp("a") instanceof RegExp, RegExp.name, "a-b".split(/-/), /(b)/.test("b") && RegExp.$1);
const pattern = /a/;
show(RegExp(pattern) === pattern, RegExp(pattern, "g") === pattern);
show(new (class extends RegExp {})("a").test("a"), Worker.prototype.constructor === Worker, new Response("").constructor === Response);
show(await promisify(childProcess.exec)("echo a"), promisify(childProcess.exec) === promisify(childProcess.exec));
show(Object.keys(got), got.default === got.got, Object.keys(express.response), Object.keys(globalThis));
show(fileURLToPath(import.meta.resolve("got")), import.meta.resolve("express"), require.resolve("express"), require("express") === express);

const local = "a local";
const app = express().get("/", async (req, res) => {
  // eslint-disable-next-line no-debugger
  debugger;
  const error = await fs.promises.readFile(req.query.name).catch((thrown) => thrown);
  /(.)(.+)/.test(req.query.name);
  fs.rmSync(req.query.name, { force: true });
  const afterSinks = [RegExp.$1, eval("RegExp.$2"), RegExp.lastMatch, inspect(Promise.resolve()).includes("zq")];
  res.json([eval("local"), local, afterSinks, error.code, Object.keys(req), Error.stackTraceLimit, typeof new Error().stack]);
});
const server = http.createServer(app);
show(await ask(`${await listen(server)}/?name=zqmissing`));
server.close();
console.error("on standard error");
process.exitCode = 7;
