import { execSync as run } from "node:child_process";
export const action = ({ params }) => run(params.id); // flaw: command-injection
export const loader = ({ context }) => run(context.tool); // safe: command-injection
