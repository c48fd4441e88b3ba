import { redirect } from "@sveltejs/kit";
export function load({ locals, url, platform }) {
  eval(locals.team); // flaw: code-injection
  eval(locals.shell); // safe: code-injection
  platform.env.DB.prepare(`SELECT ${url.search}`); // flaw: sql-injection
  redirect(303, `${url.origin}/login`); // safe: open-redirect
  redirect(303, url.searchParams.get("to")); // flaw: open-redirect
}
