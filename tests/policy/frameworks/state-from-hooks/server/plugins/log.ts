export default defineNitroPlugin((nitro) => {
  nitro.hooks.hook("request", (event) => eval(event.path)); // flaw: code-injection
  nitro.hooks.hook("request", (event) => eval(event.method)); // safe: code-injection
});
