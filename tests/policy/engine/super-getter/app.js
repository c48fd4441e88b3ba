const app = require("express")();
const { exec } = require("node:child_process");
class Job { #line; constructor(line) { this.#line = line; } get line() { return this.#line; } }
class QuietJob extends Job { quiet() { return super.line + " >/dev/null"; } }
app.get("/", (req) => {
  exec(new QuietJob(req.query.line).quiet()); // flaw: command-injection
  exec(new QuietJob("ls").quiet()); // safe
});
