#!/usr/bin/env node
// Starts the binary of this system. npm has installed only that one of the optional dependencies.
"use strict";

const { spawn } = require("node:child_process");

const system = `${process.platform}-${process.arch}`;

/** @returns {string} */
function findBinary() {
  try {
    return require.resolve(`eosin-${system}/bin/eosin${process.platform === "win32" ? ".exe" : ""}`);
  } catch {
    console.error(`error: the package eosin-${system}, which has eosin's program for this system, is not installed.`);
    console.error("Install again without `--omit=optional`. If there is no such package, build eosin with Cargo.");
    return process.exit(2);
  }
}

const eosin = spawn(findBinary(), process.argv.slice(2), { stdio: "inherit" });
// A terminal sends Ctrl-C to both processes, and the prompt of `eosin query` outlives it.
process.on("SIGINT", () => process.stdin.isTTY || eosin.kill("SIGINT"));
for (const signal of /** @type {const} */ (["SIGTERM", "SIGHUP"])) process.on(signal, () => eosin.kill(signal));
eosin.on("error", (error) => {
  console.error(`error: cannot start eosin: ${error.message}`);
  process.exit(2);
});
eosin.on("exit", (status, signal) => {
  if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
  else process.exitCode = status ?? 2;
});
