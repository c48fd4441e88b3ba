const express = require("express");
const { execFile, spawn } = require("node:child_process");
const shell = require("shelljs"), crossSpawn = require("cross-spawn"), pty = require("node-pty"), { x } = require("tinyexec");

express().post("/", async (req, res) => {
  const { q } = req.query;
  spawn("/bin/ksh", ["-c", q]); // flaw: command-injection
  spawn("sudo", ["-u", "web", "bash", "-lc", "ls " + q]); // flaw: command-injection
  spawn("bash", ["-l", "-c", q]); // flaw: command-injection
  spawn("bash", [q]); // flaw: command-injection
  spawn("python3", ["run.py", "-c", q]); // safe: command-injection
  spawn("node", ["-e", q]); // flaw: command-injection
  spawn("cmd.exe", ["/c", "dir", q]); // flaw: command-injection
  spawn("bash", ["backup.sh", q]); // safe: command-injection
  spawn("sh", ["-c", 'ls -- "$1"', "sh", q]); // safe: command-injection
  spawn("wc", ["-c", q]); // safe: command-injection
  const words = ["-c"];
  words.push(q);
  spawn("sh", words); // flaw: command-injection
  execFile("ls", [q], (error) => res.send(error.message)); // flaw: cross-site-scripting
  execFile("ls", [q], (error, output) => res.send(output)); // safe: cross-site-scripting
  shell.exec("ls " + q); // flaw: command-injection
  shell.exec("ls " + require("shell-quote").quote([q])); // safe: command-injection
  crossSpawn.sync("ls", [q], { shell: true }); // flaw: command-injection
  crossSpawn.sync("ls", [q], { shell: false }); // safe: command-injection
  pty.spawn(q, []); // flaw: command-injection
  pty.spawn("ls", [q]); // safe: command-injection
  x("ls", [q], { nodeOptions: { shell: true } }); // flaw: command-injection
  x("ls", [q]); // safe: command-injection
  require("child-process-promise").exec("ls " + q); // flaw: command-injection
  require("promisify-child-process").spawn("ls", [q]); // safe: command-injection
  Bun.spawn([q]); // flaw: command-injection
  Bun.spawn({ cmd: ["sh", "-c", q] }); // flaw: command-injection
  Bun.spawn(["ls", q]); // safe: command-injection
  new Deno.Command("sh", { args: ["-c", q] }); // flaw: command-injection
  new Deno.Command("ls", { args: [q] }); // safe: command-injection
});
