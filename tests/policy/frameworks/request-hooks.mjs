import { startStandaloneServer } from "@apollo/server/standalone";
import Hapi from "@hapi/hapi";
import { createHTTPServer } from "@trpc/server/adapters/standalone";
import Fastify from "fastify";
import { createYoga } from "graphql-yoga";
import Koa from "koa";
import restify from "restify";
import { Server } from "socket.io";
startStandaloneServer({}, { context: (given) => eval(given.req.headers.a) }); // flaw: code-injection
createYoga({ context: (given) => eval(given.request.headers.get("a")) }); // flaw: code-injection
createHTTPServer({ createContext: (given) => eval(given.req.headers.a) }); // flaw: code-injection
createHTTPServer({ createContext: (given) => eval(given.req.method) }); // safe: code-injection
new Koa().use((c) => eval(c.ip)); // flaw: code-injection

const hapi = Hapi.server({});
hapi.auth.strategy("a", "basic", { validate: (r, name) => r.log(eval(name)) }); // flaw: code-injection
hapi.auth.strategy("b", "cookie", { validate: (r, session) => r.log(eval(session.id)) }); // safe: code-injection
hapi.auth.scheme("c", () => ({ authenticate: (r) => eval(r.headers.a) })); // flaw: code-injection

const server = restify.createServer();
server.get("/a", (q, r) => r.sendRaw(200, q.query.a, { "Content-Type": "text/html" })); // flaw: cross-site-scripting
server.get("/b", (q, r) => r.sendRaw(200, q.query.a, { "Content-Type": "text/plain" })); // safe: cross-site-scripting

const app = Fastify();
app.get("/a", { websocket: true }, (socket, q) => {
  socket.on("message", (text) => eval(String(text))); // flaw: code-injection
  socket.on("close", (code) => eval(code)); // safe: code-injection
  eval(q.query.a); // flaw: code-injection
});
app.get("/b", (q, r) => r.from(q.query.to)); // flaw: request-forgery
app.get("/c", (q, r) => r.from(`https://a.example/${q.query.to}`)); // safe: request-forgery

const io = new Server();
io.use((socket, next) => {
  socket.data.team = socket.handshake.auth.team;
  socket.data.shell = "sh";
  next();
});
io.on("connection", (socket) => {
  eval(socket.data.team); // flaw: code-injection
  eval(socket.data.shell); // safe: code-injection
});
