import { execSync as run } from "node:child_process";
export default (r) => run(r.query.line); // flaw: command-injection
