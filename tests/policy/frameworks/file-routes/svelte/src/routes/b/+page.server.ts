import { execSync as run } from "node:child_process";
import { redirect } from "@sveltejs/kit";
export const load = ({ url }) => redirect(303, url.searchParams.get("to")); // flaw: open-redirect
export const actions = { save: async ({ request }) => run((await request.formData()).get("line")) }; // flaw: command-injection
