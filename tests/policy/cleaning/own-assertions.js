const app = require("express")(), { readFileSync: read } = require("fs");
const WORD = /^\w+$/, KINDS = { list: { files: { logo: 1 } } };

function demand(condition, why) {
  if (!condition) {
    console.error(why);
    throw new Error(why);
  }
}
const checks = {
  that(condition, why) {
    if (condition) return;
    throw new TypeError(why);
  },
};
function warn(condition, why) {
  if (!condition) console.error(why);
}
function mostly(condition) {
  if (!condition) {
    if (process.env.LAX) return;
    throw new Error("refused");
  }
}
async function later(condition) {
  if (!condition) throw new Error("refused");
}
function demandKind(kind, part) {
  demand(Object.hasOwn(KINDS, kind) && KINDS[kind].files[part], `no ${kind}`);
}

app.get("/asserted", ({ query: { a, b, c, d, e } }) => {
  read(a); // flaw: path-traversal
  demand(WORD.test(a));
  read(a); // safe: path-traversal
  checks.that(typeof b === "string" && WORD.test(b), "not a word");
  read(b); // safe: path-traversal
  demandKind(c, d);
  read(`/srv/${c}/${d}`); // safe: path-traversal
  demand(!WORD.test(e), "a word");
  read(e); // flaw: path-traversal
});
app.get("/not-asserted", ({ query: { a, b, c, d, e } }) => {
  warn(WORD.test(a), "not a word");
  read(a); // flaw: path-traversal
  mostly(WORD.test(b));
  read(b); // flaw: path-traversal
  later(WORD.test(c));
  read(c); // flaw: path-traversal
  demand(WORD.test(d) || process.env.LAX, "not a word");
  read(d); // flaw: path-traversal
  try {
    demand(WORD.test(e));
  } catch (error) {
    console.error(error);
  }
  read(e); // flaw: path-traversal
});
