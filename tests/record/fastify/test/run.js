import assert from "node:assert/strict";
import http from "node:http";
import { ask, listen } from "../../ask.cjs";
import { app, database } from "../app.js";

const mock = http.createServer((_, response) => response.end("fine"));
const [site, other] = [await app.listen({ host: "127.0.0.1", port: 0 }), await listen(mock)];
await ask(`${site}/page/zqone`);
await ask(`${site}/text/%3Cscript%3Ezq`);
await ask(`${site}/call`, { url: `${other}/zqtwo` });
await ask(`${site}/get`, { url: `${other}/zqthree` });
await ask(`${site}/notes/zqid`, { name: "zqfour" });

assert.equal((await app.inject("/go?to=zqfive")).statusCode, 302);
assert.equal((await app.inject({ method: "POST", url: "/rows", payload: { name: "zqsix" } })).statusCode, 200);
await Promise.all([app.close(), mock.close(), database.close()]);
