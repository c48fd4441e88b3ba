// Runs one of the programs that need Node, and prints `file:line` for each sink that a marker arrives at.
import { readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";

const program = process.argv[2];
const carries = (value) => (Array.isArray(value) ? value.some(carries) : typeof value === "string" && /zq1x0qz/i.test(value));

globalThis.source = () => "zq1x0qz";
globalThis.sinkAt = (place) => (value) => carries(value) && console.log(place);
globalThis.sink = (value) => {
  const [, file, line] = /((?:file:)?\/.*):(\d+):\d+/.exec(new Error().stack.split("\n")[2]);
  globalThis.sinkAt(`${file.startsWith("file:") ? fileURLToPath(file) : file}:${line}`)(value);
};

if (program.endsWith(".ts")) {
  const typescript = createRequire(new URL("../../.ci/tools/", import.meta.url))("typescript");
  const lines = readFileSync(program, "utf8").split("\n");
  const placed = lines.map((line, index) => line.replace("sink(", `sinkAt(${JSON.stringify(`${program}:${index + 1}`)})(`));
  new Function(typescript.transpile(placed.join("\n"), { target: "es2022" }))();
} else {
  await import(pathToFileURL(statSync(program).isDirectory() ? `${program}/main.js` : program));
}
