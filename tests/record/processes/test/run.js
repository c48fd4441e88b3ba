const { spawn } = require("node:child_process");
const { once } = require("node:events");
const { Worker } = require("node:worker_threads");
const { ask } = require("../../ask.cjs");

async function main() {
  const child = spawn(process.execPath, ["server.js"]);
  await ask(`http://127.0.0.1:${Number((await once(child.stdout, "data"))[0])}`, "zqone");
  child.kill("SIGKILL");

  const [worker, upload] = [new Worker("./server.js"), new FormData()];
  upload.append("file", new Blob(["zqtwo"]), "zqthree.txt");
  await ask(`http://127.0.0.1:${(await once(worker, "message"))[0]}`, upload);
  await worker.terminate();
}

main();
