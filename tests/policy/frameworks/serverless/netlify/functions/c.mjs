import { execSync as run } from "node:child_process";
export default async (r) => run(await r.text()); // flaw: command-injection
