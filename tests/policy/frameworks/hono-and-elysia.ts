import { execSync as run } from "node:child_process";
import { Elysia } from "elysia";
import { Hono } from "hono";
import { getCookie } from "hono/cookie";
import { html } from "hono/html";
const app = new Hono().basePath("/api");
app.post("/a", async (c) => run((await c.req.json()).line)); // flaw: command-injection
app.get("/b", (c) => c.redirect(getCookie(c, "next"))); // flaw: open-redirect
app.get("/c", (c) => c.html(html`<p>${c.req.query("name")}</p>`)); // safe: cross-site-scripting
app.get("/d", (c) => run(c.env.TOOL)); // safe: command-injection
new Elysia().get("/e", ({ query }) => run(query.line)) // flaw: command-injection
  .get("/f", ({ store }) => run(store.tool)); // safe: command-injection
