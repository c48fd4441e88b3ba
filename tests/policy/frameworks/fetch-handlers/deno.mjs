import { execSync as run } from "node:child_process";
Deno.serve({ port: 1 }, async (r, about) => {
  run(await r.text()); // flaw: command-injection
  run(about.remoteAddr.hostname); // safe: command-injection
});
