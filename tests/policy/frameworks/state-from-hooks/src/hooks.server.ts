export function handle({ event, resolve }) {
  event.locals.team = event.cookies.get("team");
  event.locals.shell = "sh";
  return resolve(event);
}
