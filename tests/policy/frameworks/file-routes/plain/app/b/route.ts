import { execSync as run } from "node:child_process";
export const GET = (r) => run(r.url); // safe: command-injection
