import { execSync as run } from "node:child_process";
import restify from "restify";
const server = restify.createServer();
server.del("/a/:id", (a) => run(a.params.id)); // flaw: command-injection
server.get("/b", (a, b) => b.send(a.query.name)); // safe: cross-site-scripting
server.get("/c", (a, b, c) => b.redirect(a.query.to, c)); // flaw: open-redirect
