const s = require("@hapi/hapi").server({}), { execSync } = require("child_process");
s.route({ method: "GET", path: "/", handler: (request) => execSync("du " + request.query.d) }); // flaw: command-injection
