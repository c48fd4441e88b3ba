import { execSync as run } from "node:child_process";
export const onRequestGet = ({ params }) => run(params.line); // flaw: command-injection
