const http = require("http");
const { ask, listen } = require("../../ask.cjs");
const app = require("../app.js");

test("the routes answer", async () => {
  const server = http.createServer(app);
  const site = await listen(server);
  expect(await ask(`${site}/hello/zqone`)).toBe("<p>zqone</p>");
  expect(await ask(`${site}/file?name=zqtwo`)).toBe("");
  await ask(`${site}/go?to=zqthree`);
  server.close();
});
