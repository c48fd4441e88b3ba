// Makes the npm tarballs: one that carries the binary for a system, and `eosin`, which picks among those.
//
//   node npm/pack.mjs [--binary FILE] [--system linux-x64] [--out FOLDER]
import { execFileSync, execSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
/** As Node.js names them. The release workflow builds each. */
const SYSTEMS = ["linux-x64", "linux-arm64", "darwin-x64", "darwin-arm64", "win32-x64"];

/** @returns {{version: string, description: string, license: string, target: string}} */
function describeCrate() {
  const printed = execFileSync("cargo", ["metadata", "--no-deps", "--format-version=1"], { cwd: ROOT, encoding: "utf8" });
  const { packages, target_directory: target } = JSON.parse(printed);
  const [{ version, description, license }] = packages;
  return { version, description, license, target };
}

/**
 * @param {object} manifest
 * @param {[string, string]} program Its place in the package, and the file to put there.
 * @param {string} out
 */
function pack(manifest, [name, file], out) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "eosin-npm-"));
  try {
    // Messages point to the manual, so it goes along.
    for (const text of ["README.md", "LICENSE", "docs"]) fs.cpSync(path.join(ROOT, text), path.join(folder, text), { recursive: true });
    fs.cpSync(file, path.join(folder, name));
    fs.chmodSync(path.join(folder, name), 0o755);
    fs.writeFileSync(path.join(folder, "package.json"), `${JSON.stringify({ ...manifest, bin: { eosin: name } }, null, 2)}\n`);
    // On Windows npm is a script, which needs a shell.
    const tarball = execSync("npm pack --silent", { cwd: folder, encoding: "utf8" }).trim();
    fs.cpSync(path.join(folder, tarball), path.join(out, tarball));
    console.log(path.join(out, tarball));
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

function main() {
  const text = /** @type {const} */ ({ type: "string" });
  const { values } = parseArgs({ options: { binary: text, system: text, out: text } });
  const system = values.system ?? `${process.platform}-${process.arch}`;
  if (!SYSTEMS.includes(system)) throw new Error(`there is no package for ${system}, only for ${SYSTEMS.join(", ")}`);
  const [platform, cpu] = system.split("-");
  const program = platform === "win32" ? "eosin.exe" : "eosin";
  const { target, ...about } = describeCrate();
  const [binary, out] = [values.binary ?? path.join(target, "release", program), values.out ?? path.join(target, "npm")];
  if (!fs.existsSync(binary)) throw new Error(`${binary} is not there. Run \`cargo build --release\` first`);

  const libc = platform === "linux" ? { libc: ["glibc"] } : {};
  pack({ name: `eosin-${system}`, ...about, os: [platform], cpu: [cpu], ...libc }, [`bin/${program}`, binary], out);
  const optionalDependencies = Object.fromEntries(SYSTEMS.map((each) => [`eosin-${each}`, about.version]));
  pack({ name: "eosin", ...about, engines: { node: ">=18" }, optionalDependencies }, ["bin/eosin.cjs", path.join(ROOT, "npm/launcher.cjs")], out);
}

try {
  main();
} catch (error) {
  console.error(`error: ${error instanceof Error ? error.message : error}`);
  process.exitCode = 2;
}
