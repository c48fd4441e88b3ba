import { execSync as run } from "node:child_process";
import joiRouter from "koa-joi-router";
import route from "koa-route";
import Router from "koa-tree-router";
new Router().get("/a", (c) => run(c.params.a)); // flaw: command-injection
joiRouter().route({ method: "get", path: "/b", handler: (c) => run(c.request.body.b) }); // flaw: command-injection
route.get("/c/:name", (c, name) => run(name)); // flaw: command-injection
route.get("/d", (c) => run(c.state.user)); // safe: command-injection
