import { exec, execFile } from "node:child_process";
import { promisify } from "node:util";

const [run, runFile] = [promisify(exec), promisify(execFile)];

/** @param {string} folder */
export function archive(folder) {
  return run(`tar czf backup.tgz ${folder}`); // flaw: command-injection
}

/** @param {string} folder */
export function archiveSafely(folder) {
  return runFile("tar", ["czf", "backup.tgz", "--", folder]); // safe: command-injection
}
