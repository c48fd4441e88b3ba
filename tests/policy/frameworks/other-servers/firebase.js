const { onRequest, onCall } = require("firebase-functions/v2/https"), { execSync } = require("child_process");
exports.a = onRequest((req) => execSync("du " + req.query.d)); // flaw: command-injection
exports.b = onCall((request) => execSync("du " + request.data.d)); // flaw: command-injection
