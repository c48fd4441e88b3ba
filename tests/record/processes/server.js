const { execSync } = require("child_process");
const fs = require("fs");
const http = require("http");
const { isMainThread, parentPort } = require("worker_threads");

const server = http.createServer((request, response) => {
  let body = "";
  request.on("data", (chunk) => (body += chunk));
  request.on("end", () => {
    if (isMainThread) execSync(`echo ${body}`); // confirmed: command-injection
    else fs.readFile(/filename="(.*)"/.exec(body)[1], () => {}); // confirmed: path-traversal
    response.end();
  });
});

server.listen(0, "127.0.0.1", () => (isMainThread ? console.log(server.address().port) : parentPort.postMessage(server.address().port)));
