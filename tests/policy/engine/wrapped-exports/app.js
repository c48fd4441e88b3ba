const app = require("express")();
const { exec } = require("node:child_process");
const tools = {
  async list(folder) { exec("ls " + folder); }, // flaw: command-injection
  async build(target) { exec("make " + target); }, // safe
};
for (const name of Object.keys(tools)) {
  const inner = tools[name];
  tools[name] = function (...given) { console.log(name); return inner.apply(this, given); };
}
app.get("/", async (req) => { await tools.list(req.query.folder); await tools.build("all"); });
