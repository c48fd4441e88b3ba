import { execSync as run } from "node:child_process";
export const GET = ({ params }) => run(params.id); // flaw: command-injection
export const POST = ({ locals }) => run(locals.user); // safe: command-injection
