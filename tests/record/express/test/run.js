const assert = require("node:assert/strict");
const fs = require("node:fs");
const http = require("node:http");
const { ask, listen } = require("../../ask.cjs");
const { database, server } = require("../app.js");

async function main() {
  const mock = http.createServer((request, response) => request.resume().on("end", () => response.end(request.url)));
  const [site, other] = [await listen(server), await listen(mock)];
  await ask(`${site}/query?word=zq+one`);
  await ask(`${site}/segment/zq%C3%A9two`);
  await ask(`${site}/header`, null, { "x-pattern": "zqthree" });
  await ask(`${site}/cookie`, null, { cookie: "back=zqfour" });
  await ask(`${site}/form`, new URLSearchParams({ text: "zq five" }));
  assert.equal(await ask(`${site}/eval`, { text: "zqsix" }), '"zqsixPOST"');
  await ask(`${site}/later?name=../zqseven.txt`);
  await ask(`${site}/promised?program=zq-no-such-program`);
  await ask(`${site}/shell?word=zqeight`);
  assert.equal(await ask(`${site}/rows`, { name: "zqnine" }), '[{"name":"zqnine"}]');
  await ask(`${site}/forward`, { url: `${other}/zqten`, text: "<script>zq</script>" });

  await ask(`${site}/short?word=zq`);
  await ask(`${site}/equal?word=zqdefault`);
  await ask(`${site}/inside?other=zqfixed`);
  await Promise.all([ask(`${site}/first`), ask(`${site}/second?word=zqother`)]);

  await ask(`${site}/tested?word=zqword`);
  await ask(`${site}/base?name=../zqfile.txt`);
  for (const route of ["json", "plain", "argument", "local"]) await ask(`${site}/${route}?word=<script>zq;</script>`);

  await ask(`${site}/zqshelf/zqbooks`);

  fs.mkdirSync("shelf");
  for (const file of ["shelf/zqlisted.txt", "kept.txt"]) fs.writeFileSync(file, "zqkeptword");
  for (const route of ["listed", "kept", "called"]) await ask(`${site}/${route}?name=zqlisted&word=zqkeptword`);

  const hook = `zq${Date.now()}`;
  await ask(`${site}/hook?name=${hook}`);
  await ask(`${site}/hooks/${hook}?text=zqtext`);
  await ask(`${site}/api/stored/zqstored`);
  await ask(`${site}/api/package?name=zqname`);
  await ask(`${site}/api/trusted?text=<script>zq</script>`);
  [server, mock, database].forEach((each) => each.close());
}

main();
