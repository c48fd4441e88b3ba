const { execSync } = require("child_process");
require("restify").createServer().get("/", (req) => execSync("du " + req.query.d)); // flaw: command-injection
