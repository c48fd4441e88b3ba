const app = require("express")(), { readFileSync: read, stat } = require("fs");
const WORD = /^\w+$/, HOME = "/srv/home";

function review(name) {
  if (!WORD.test(name)) return { valid: false, error: "not a word" };
  return { valid: true };
}
function lenient(name) {
  if (name.length > 40) return { valid: true, warning: "long" };
  return WORD.test(name) ? { valid: true } : { valid: false };
}
app.get("/member", ({ query: { a, b, c, d } }) => {
  if (review(a).valid) read(a); // safe: path-traversal
  if (!review(b).valid) read(b); // flaw: path-traversal
  const { error } = review(c);
  if (!error) read(c); // safe: path-traversal
  if (lenient(d).valid) read(d); // flaw: path-traversal
});

function refuse(why) {
  throw new Error(why);
}
function complain(why) {
  if (process.env.LAX) return;
  throw new Error(why);
}
function folderFor(name) {
  if (!WORD.test(name)) refuse("not a word");
  return HOME;
}
app.get("/throwing", ({ query: { a, b } }) => {
  read(a); // flaw: path-traversal
  const folder = folderFor(a);
  read(`${folder}/${a}`); // safe: path-traversal
  if (!WORD.test(b)) complain("not a word");
  read(b); // flaw: path-traversal
});

app.get("/callbacks", (req) => {
  let early = req.query.a, late = req.query.b, plain = req.query.c, other = req.query.d;
  early = early.trim();
  if (!WORD.test(early) || !WORD.test(late) || !WORD.test(plain) || !WORD.test(other)) return;
  stat(HOME, (missing) => {
    if (missing) (plain = HOME + "/index"), (other = req.query.e);
    read(early); // safe: path-traversal
    read(late); // flaw: path-traversal
    read(plain); // safe: path-traversal
    read(other); // flaw: path-traversal
  });
  late = req.query.e;
});

app.post("/loops", ({ body: { all, some, most, a, b, c } }) => {
  for (const name of all) if (!WORD.test(name)) return;
  for (const name of some) if (!WORD.test(name)) break;
  for (const name of most) {
    if (name.length > 9) continue;
    if (!WORD.test(name)) return;
  }
  read(all[0]); // safe: path-traversal
  read(some[0]); // flaw: path-traversal
  read(most[0]); // flaw: path-traversal
  if (![a, b].every((name) => WORD.test(name))) return;
  read(a + b); // safe: path-traversal
  read(a + c); // flaw: path-traversal
});

const themes = [{ name: "dark" }], files = ["dark/main.css"];
app.get("/lists", ({ query: { a, b, c, d, e, f } }) => {
  const theme = themes.find((one) => one.name === a);
  if (theme) read(a); // safe: path-traversal
  else read(a); // flaw: path-traversal
  if (files.includes(`${b}/${c}`)) read(c); // safe: path-traversal
  if (`${b}/${c}`.endsWith(".css")) read(c); // flaw: path-traversal
  if (!["..", "/", "\\"].some((sign) => d.includes(sign))) read(d); // safe: path-traversal
  if (!["~", "*"].some((sign) => e.includes(sign))) read(e); // flaw: path-traversal
  if (!f.split("/").some((part) => part === "..")) read(`${HOME}/${f}`); // safe: path-traversal
  if (!f.split("/").some((part) => part === ".")) read(`${HOME}/${f}`); // flaw: path-traversal
});

app.get("/numbers", ({ query: { a, b } }) => {
  const pool = new (require("pg").Pool)();
  if (a > 0) pool.query("select 1 limit " + a); // safe: sql-injection
  if (!(b > 99)) pool.query("select 1 limit " + b); // flaw: sql-injection
});

const prisma = new (require("@prisma/client").PrismaClient)(), { escapeRegExp } = require("lodash");
app.get("/records", async ({ query: { id, name } }) => {
  if (await prisma.user.findUnique({ where: { id } })) read(id); // safe: path-traversal
  if (await prisma.user.findUnique({ where: { name } })) read(name); // flaw: path-traversal
});

app.get("/words", ({ query: { words } }) => {
  new RegExp(words.split(",").map(escapeRegExp).join("|")); // safe: regex-injection
  new RegExp(words.split(",").join("|")); // flaw: regex-injection
});
