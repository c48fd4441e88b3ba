import { DurableObject } from "cloudflare:workers";
import { Elysia } from "elysia";
import { Hono } from "hono";
import { upgradeWebSocket } from "hono/cloudflare-workers";
import { getContext } from "hono/context-storage";
import { proxy } from "hono/proxy";
const app = new Hono();
app.get("/a", (c) => c.env.DB.prepare(`SELECT ${c.req.query("a")}`).all()); // flaw: sql-injection
app.get("/b", (c) => c.env.DB.prepare("SELECT ?").bind(c.req.query("a")).all()); // safe: sql-injection
app.get("/c", (c) => c.body(c.req.query("a"), 200, { "Content-Type": "text/html" })); // flaw: cross-site-scripting
app.get("/d", (c) => c.body(c.req.query("a"), 200, { "Content-Type": "text/plain" })); // safe: cross-site-scripting
app.get("/e", (c) => proxy(c.req.query("a"))); // flaw: request-forgery
app.get("/f", (c) => proxy(`https://a.example/${c.req.query("a")}`)); // safe: request-forgery
app.get("/g", () => eval(getContext().req.query("a"))); // flaw: code-injection
app.get("/h", upgradeWebSocket(() => ({ onMessage: (event) => eval(event.data) }))); // flaw: code-injection
app.get("/i", upgradeWebSocket(() => ({ onMessage: (event) => eval(event.type) }))); // safe: code-injection
new Elysia().ws("/j", { message: (socket, text) => socket.send(eval(text)) }); // flaw: code-injection
export class Room extends DurableObject {
  webSocketMessage(socket, text) {
    eval(text); // flaw: code-injection
    eval(socket.readyState); // safe: code-injection
  }
}
