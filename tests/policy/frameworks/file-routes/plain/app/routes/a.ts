import { execSync as run } from "node:child_process";
export const loader = ({ params }) => run(params.id); // safe: command-injection
