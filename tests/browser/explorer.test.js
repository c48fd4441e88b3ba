// Clicks through the explorer in Chromium. `tests/cli/explorer.rs` runs this, and names the binary in EOSIN.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { after, afterEach, test } from "node:test";
import { pathToFileURL } from "node:url";

const root = join(import.meta.dirname, "../..");
const { chromium } = createRequire(join(root, ".ci/tools/"))("playwright-core");
const executablePath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium")).find(existsSync);
const browser = await chromium.launch({ executablePath, args: ["--disable-quic"] });
const folder = mkdtempSync(join(tmpdir(), "eosin-"));
symlinkSync(join(root, "examples"), join(folder, "examples"));

let page;
let problems;

afterEach(async () => {
  await page.close();
  assert.deepEqual(problems, []);
});

after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/** Writes the files, makes a page with these arguments, and opens it. */
async function open(args, { files = {}, status = 0 } = {}) {
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const ran = spawnSync(process.env.EOSIN, [...args, "--format=html", "-o", "page.html"], { cwd: folder });
  assert.equal(ran.status, status, `${ran.stderr}`);
  const url = pathToFileURL(join(folder, "page.html")).href;
  [page, problems] = [await browser.newPage({ viewport: { width: 1440, height: 800 } }), []];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => problems.push(message.text()));
  page.on("request", (request) => request.url() === url || problems.push(request.url()));
  await page.goto(url);
}

/** The page reacts to its address in a later task. */
const settle = () => page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));
const texts = (selector) => settle().then(() => page.locator(selector).allTextContents());
const shows = async (selector, expected) => assert.deepEqual(await texts(selector), expected);
const mentions = async (selector, pattern) => assert.match((await texts(selector)).join("\n"), pattern);
const style = (selector, name) => page.locator(selector).first().evaluate((it, name) => getComputedStyle(it)[name], name);

async function press(...keys) {
  for (const key of keys) await page.keyboard.press(key).then(settle);
}

/** With SCREENSHOTS set to a folder, the tests leave pictures there. */
async function picture(name) {
  if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
}

test("a write shows where its value comes from and goes", async () => {
  await open(["analyze", "a.ow"], { files: { "a.ow": "x = k; // start\ny = x;\nz = y;\nother = q\n" } });
  await shows("#code .comment", ["// start"]);
  await page.click('#code a[title="y@2:1"]');
  await shows("#code .current", ["y"]);
  await shows("#code .before", ["x", "k"]);
  await shows("#code .after", ["z"]);
  assert.deepEqual((await texts("#graph text")).sort(), ["k@input", "x@1:1", "y@2:1", "z@3:1"]);
  await page.click("#graph a.after");
  await shows("#details h2", ["z@3:1"]);
  await page.goBack();
  await page.reload();
  await shows("#details h2", ["y@2:1"]);
  await press("p", "p");
  await shows("#details h2", ["k@input"]);
  await press("Escape");
  await shows("#code .current", []);
});

test("an allocation shows what may hold it", async () => {
  await open(["analyze", "examples/list.ow", "examples/running.ow", "--show=state"]);
  await page.selectOption("#file", "examples/running.ow");
  await page.click('#code a[title="{}@2:7"]');
  await shows('#details h3:text("May be held by") + ul code', ["{}@1:5.f@2:3", "y@3:15"]);
  await page.click("#show-report");
  await mentions("#report[open] pre", /final heap H♯/);
});

test("a finding is stepped through across files", async () => {
  await open(["taint", "examples/service"], { status: 1 });
  await shows("#count", ["11 findings"]);
  await page.click('.row:has-text("command-injection")');
  const files = new Set();
  do {
    await settle();
    files.add(await page.inputValue("#file"));
    assert.equal((await texts("#code .current")).length, 1);
  } while (await page.isEnabled("text=← Back") && await page.click("text=← Back").then(() => true));
  assert.deepEqual([...files], ["examples/service/lib/shell.js", "examples/service/routes/tools.js"]);
  await mentions('#details [aria-current="true"]', /^1\. /);
  await press("n");
  await mentions('#details [aria-current="true"]', /^2\. /);
  await mentions("#details", /CWE-78.*execFile/s);
  await page.click('.row:has-text("sql-injection")');
  await press("p", "p");
  await picture("finding");
});

test("search, filters and keys narrow the list", async () => {
  await open(["taint", "examples/service"], { status: 1 });
  await page.click("#filters .error");
  await mentions(".row", /^open-redirect[^\n]*\nregex-injection[^\n]*$/);
  await page.click("#filters .error");
  await press("/");
  await page.keyboard.type("INJECTION tools");
  await shows("#count", ["2 of 11 findings"]);
  await press("Enter", "j");
  await mentions('.row[aria-selected="true"]', /^code-injection/);
  await press("ArrowUp");
  await mentions('.row[aria-selected="true"]', /^command-injection/);
  await press("/", "Escape", "?");
  await shows("#count", ["11 findings"]);
  assert.ok(await page.isVisible("#help"));
});

test("confirmed, possible, guessed and missed flows look different", async () => {
  const files = {
    "a.ow": "x = k;\nif false then y = x else z = x",
    "a.js": "sink(source());\nif (false) sink(require('lib').wrap(source()));",
  };
  await open(["check", "a.ow"], { files });
  await page.click('#code a[title="x@1:1"]');
  await shows("#filters button", ["confirmed 2", "possible 1"]);
  const dashes = [await style("#graph .confirmed", "strokeDasharray"), await style("#graph .possible", "strokeDasharray")];
  await page.close();
  await open(["check", "a.js"]);
  await shows(".row .badge", ["confirmed", "guessed"]);
  await press("j");
  assert.equal(new Set([...dashes, await style("#graph .guessed", "strokeDasharray")]).size, 3);
  await page.close();
  await open(["check", "--rules=paper", "--random=20"], { status: 1 });
  await mentions("#filters", /missed 1/);
  await page.close();
  await open(["check", "examples/cache.ow"]);
  await page.click('.row:has-text("possible")');
  await press("t");
  await picture("check");
});

test("a derivation folds, and shows the state and annotations at each rule", async () => {
  await open(["run", "examples/trace.ow"]);
  await shows(".row b", ["Seq", "Asg", "Cst", "Asg1", "Seq1", "Asg", "Var", "Asg1"]);
  await page.locator(".fold").nth(1).click();
  await shows(".row b", ["Seq", "Asg", "Seq1", "Asg", "Var", "Asg1"]);
  await page.locator(".row").last().click();
  await shows("#code .current", ["y"]);
  await shows('#details h3:text("Dependencies") + table tr', ["x@1:1 [6]"]);
  await shows("#details tr.changed td", ["y = true", "y@1:11 [13]"]);
  await shows('#details h3:text("Flows made") + table a', ["x@1:1 [6]", "y@1:11 [13]"]);
  await picture("run");
  await press("k", "k", "ArrowLeft");
  await shows("#count", ["4 of 8 rules"]);
  await press("ArrowRight");
  await shows("#count", ["6 of 8 rules"]);
});

test("what was cut off or could not be read is said", async () => {
  await open(["run", "a.ow", "--input=k=1", "--fuel=50000"], { files: { "a.ow": "while true do x = k" }, status: 1 });
  await mentions("#notes li", /Only the first 20000 rules.*no fuel left/s);
  await page.close();
  await open(["analyze", "a.ow", "bad.ow"], { files: { "bad.ow": "x = " }, status: 2 });
  await page.click("#show-notes");
  await mentions("#notes[open] li", /incomplete in bad\.ow:1:/);
});

test("light and dark follow the system, and the button", async () => {
  await open(["analyze", "a.ow"], { files: { "a.ow": "" } });
  const light = await style("body", "backgroundColor");
  await page.emulateMedia({ colorScheme: "dark" });
  assert.notEqual(await style("body", "backgroundColor"), light);
  await page.click("#theme");
  assert.equal(await style("body", "backgroundColor"), light);
});

test("program text and file names are never markup", async () => {
  const name = `<b>"bold" & #1 <!--.js`;
  const line = `const é = "😀</script><b>x</b><!--<script>\u202e", v = source(); sink(v);`;
  await open(["taint", name, "--source=source()", "--sink=sink(0)"], { files: { [name]: line }, status: 1 });
  await shows("#file option", [name]);
  await shows("#code .line", [line.replace("\u202e", "\\u{202e}")]);
  await shows("#code .mark", ["v", "source", "v"]);
  await page.click("[role=tab]:text('Flows')");
  await page.locator(".row").first().click();
  await page.click("#graph .after");
  await shows("#code .current", ["v"]);
  await shows("b", []);
});

test("100,000 flows and a huge line put little in the document", async () => {
  const copies = Array.from({ length: 100_000 }, (_, index) => `x${index + 1} = x${index}`);
  await open(["analyze", "a.ow"], { files: { "a.ow": `${copies.slice(0, 70_000).join(";\n")};\n${copies.slice(70_000).join("; ")}` } });
  await shows("#count", ["100,000 flows"]);
  for (const name of ["x65432", "x98765"]) {
    await page.fill("#search", `→ ${name}@`);
    await press("Enter");
    await shows("#code .current", [name]);
    const [mark, view] = [await page.locator("#code .current").boundingBox(), await page.locator("#code").boundingBox()];
    assert.ok(mark.y >= view.y && mark.y < view.y + view.height && mark.x >= view.x && mark.x < view.x + view.width);
    assert.ok((await page.locator("*").count()) < 2000);
  }
  await mentions("#details", /reached from 98,765 nodes, and reaches 1,235/);
});
