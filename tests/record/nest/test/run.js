const { ask, listen } = require("../../ask.cjs");
const { create } = require("../dist/main.js");

create().then(async (app) => {
  const site = await listen((await app.init()).getHttpServer());
  await ask(`${site}/jobs`, { name: "zqone" });
  await ask(`${site}/jobs/log?name=zqtwo`);
  await ask(`${site}/jobs/leave?to=zqthree`);
  await app.close();
});
