// What the tests of the recorded projects share. Every string that they send has `zq` in it.
const assert = require("node:assert/strict");
const { once } = require("node:events");

async function listen(server) {
  if (!server.listening) await once(server.listen(0, "127.0.0.1"), "listening");
  return `http://127.0.0.1:${server.address().port}`;
}

async function ask(url, body, headers = {}) {
  const isJson = body?.constructor === Object;
  const options = isJson ? { body: JSON.stringify(body), headers: { "content-type": "application/json" } } : { body, headers };
  const response = await fetch(url, { ...options, method: body ? "POST" : "GET", redirect: "manual" });
  const text = await response.text();
  assert.ok(response.status < 400, `${url}: ${response.status} ${text}`);
  return text;
}

module.exports = { ask, listen };
