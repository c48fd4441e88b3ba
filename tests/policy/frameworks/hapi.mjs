import { execSync as run } from "node:child_process";
import Hapi from "@hapi/hapi";
const server = Hapi.server({});
server.route([
  { method: "POST", path: "/a", options: { handler: (r) => void run(r.payload.line) } }, // flaw: command-injection
  { method: "GET", path: "/b", handler: (r) => void run(r.info.id) }, // safe: command-injection
  { method: "GET", path: "/c", handler: (r, toolkit) => toolkit.redirect(r.query.to) }, // flaw: open-redirect
  { method: "GET", path: "/d", handler: (r, toolkit) => toolkit.response(`<p>${r.params.x}`) }, // flaw: cross-site-scripting
  { method: "GET", path: "/e", handler: (r, toolkit) => toolkit.response({ x: r.params.x }) }, // safe: cross-site-scripting
]);
server.register({ plugin: { name: "more", register: (inner) => inner.ext("onRequest", (r) => void run(r.headers.a)) } }); // flaw: command-injection
