import { execSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import Router from "@koa/router";
import Koa from "koa";

const router = new Router();
router.get("/page", (ctx) => {
  ctx.body = `<p>${ctx.query.text}</p>`; // confirmed: cross-site-scripting
});
router.get("/text", (ctx) => {
  ctx.body = `You wrote ${ctx.query.text}`;
});
router.get("/go", (ctx) => ctx.redirect(ctx.query.to)); // confirmed: open-redirect
router.get("/stored/:word", (ctx) => {
  writeFileSync("word.txt", ctx.params.word);
  ctx.body = execSync(`echo ${readFileSync("word.txt", "utf8")}`); // missed: command-injection GET /stored/:word
});

export const app = new Koa().use(router.routes());
