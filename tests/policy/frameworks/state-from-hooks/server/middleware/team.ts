export default defineEventHandler((event) => {
  event.context.team = getHeader(event, "team");
  event.context.shell = "sh";
});
