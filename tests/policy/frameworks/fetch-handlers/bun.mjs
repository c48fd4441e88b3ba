import { execSync as run } from "node:child_process";
Bun.serve({
  routes: { "/a/:id": { GET: (r) => run(r.params.id) } }, // flaw: command-injection
  fetch: (r) => run(r.method), // safe: command-injection
});
