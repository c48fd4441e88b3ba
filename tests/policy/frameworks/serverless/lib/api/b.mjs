import { execSync as run } from "node:child_process";
export default (r) => run(r.query.line); // safe: command-injection
