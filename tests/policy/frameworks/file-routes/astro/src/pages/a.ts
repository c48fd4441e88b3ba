import { execSync as run } from "node:child_process";
export const POST = async ({ request }) => run(await request.text()); // flaw: command-injection
export const GET = ({ site }) => run(site); // safe: command-injection
