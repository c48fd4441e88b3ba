// `eosin record` has Node.js load this file first, in every process and worker of the command.
"use strict";

const [major, minor] = process.versions.node.split(".").map(Number);
const { isMainThread, parentPort } = require("worker_threads");
// Node.js loads it in the thread that runs module hooks too, where no request arrives.
const runsHooks = !isMainThread && parentPort === null;

if (process.env.EOSIN_RUNS && !runsHooks) {
  if (major > 20 || (major === 20 && minor >= 6)) {
    require("./requests.cjs").followRequests();
    require("./stored.cjs").followFiles();
    require("./modules.cjs").watchModules();
  } else {
    console.error(`eosin: process ${process.pid} is not recorded, since its Node.js ${process.versions.node} is older than 20.6`);
  }
}
