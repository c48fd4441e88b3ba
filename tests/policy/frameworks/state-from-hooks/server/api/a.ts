export default defineEventHandler((event) => {
  eval(event.context.team); // flaw: code-injection
  eval(event.context.shell); // safe: code-injection
  eval(event.headers.get("a")); // flaw: code-injection
  eval(event.url.search); // flaw: code-injection
  setHeader(event, "Location", getQuery(event).to); // flaw: open-redirect
  setHeader(event, "X-To", getQuery(event).to); // safe: open-redirect
  setResponseHeaders(event, { Location: getQuery(event).to }); // flaw: open-redirect
  send(event, getQuery(event).a, "text/html"); // flaw: cross-site-scripting
  send(event, getQuery(event).a, "text/plain"); // safe: cross-site-scripting
});
