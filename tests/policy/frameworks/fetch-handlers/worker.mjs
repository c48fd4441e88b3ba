import { execSync as run } from "node:child_process";
export default {
  async fetch(r, env) {
    run(r.headers.get("x-line")); // flaw: command-injection
    run(env.TOOL); // safe: command-injection
  },
};
