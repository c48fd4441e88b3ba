import { execSync as run } from "node:child_process";
import { app } from "@azure/functions";
import functions from "@google-cloud/functions-framework";
import { onCall } from "firebase-functions/v2/https";
app.http("a", { handler: (r) => run(r.query.get("line")) }); // flaw: command-injection
app.http("b", { handler: (r, context) => run(context.invocationId) }); // safe: command-injection
functions.http("c", (r) => run(r.body.line)); // flaw: command-injection
onCall((r) => run(r.auth.uid)); // safe: command-injection
