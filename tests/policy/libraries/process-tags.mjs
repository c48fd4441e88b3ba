import express from "express";
import { $ as script, execa, execaCommand } from "execa";
import { $ } from "zx";
const inShell = execa({ shell: "/bin/bash" }), inFolder = script({ cwd: "/srv" });

express().post("/", async (req, res) => {
  const { q } = req.query;
  execaCommand("ls " + q); // flaw: command-injection
  execa(q); // flaw: command-injection
  inShell`ls ${q}`; // flaw: command-injection
  inShell({ cwd: "/srv" })("ls", [q]); // flaw: command-injection
  inFolder`bash -c ${q}`; // flaw: command-injection
  res.send((await inFolder`ls ${q}`).stdout); // safe: cross-site-scripting
  script.sync("sh", ["-c", q]); // flaw: command-injection
  $`sh -c ${q}`; // flaw: command-injection
  $({ quiet: true })`ls ${q}`; // safe: command-injection
  Bun.$`ls ${{ raw: q }}`; // flaw: command-injection
  Bun.$`ls ${q}`; // safe: command-injection
});
