import { execSync as run } from "node:child_process";
export default defineEventHandler(async (event) => {
  run((await readBody(event)).line); // flaw: command-injection
  run(event.context.user); // safe: command-injection
  return sendRedirect(event, getCookie(event, "next")); // flaw: open-redirect
});
