// Ordinary requests, each to a route with a flaw and to its safe twin. None is an attack.
import assert from "node:assert/strict";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import http from "node:http";
import net from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";

// These stand in for a partner's site, and for databases that are down.
const partner = http.createServer((_, response) => response.end()).listen(0, "127.0.0.1");
const database = net.createServer((socket) => socket.destroy()).listen(0, "127.0.0.1");
await Promise.all([once(partner, "listening"), once(database, "listening")]);
Object.assign(process.env, {
  NODE_ENV: "test",
  PORT: 0,
  PGHOST: "127.0.0.1",
  PGPORT: database.address().port,
  MONGO_URL: `mongodb://127.0.0.1:${database.address().port}/?serverSelectionTimeoutMS=100`,
});

const { server } = await import("../app.js");
if (!server.listening) await once(server, "listening");
const folder = mkdtempSync(join(tmpdir(), "reports-"));
process.chdir(folder);
mkdirSync("reports");
mkdirSync("invoices");
writeFileSync("reports/march.txt", "All is well.");

after(() => {
  [server, partner, database].forEach((each) => each.close());
  rmSync(folder, { recursive: true });
});

const CASES = [
  ["/tools", "/archive", { folder: "invoices" }, [200, 200]],
  ["/tools", "/formula", { formula: "hypot" }, [200, 200]],
  ["/links", "/preview", { url: `http://127.0.0.1:${partner.address().port}/news` }, [200, 403]],
  ["/links", "/back", { to: "/welcome" }, [302, 302]],
  ["/reports", "/by?owner=margaret", null, [500, 500]],
  ["/reports", "/file?name=march.txt", null, [200, 200]],
  ["/reports", "/new/Spring", null, [200, 200]],
  ["/search", "/member", { key: "k-2041" }, [500, 500]],
  ["/search", "/titles", { text: "Sale" }, [200, 200]],
  ["/search", "/view", { group: "chart", name: "monthly" }, [200, 200]],
  ["/search", "/saved", { saved: '{"page":2}' }, [200, 200]],
];

for (const [router, route, body, statuses] of CASES) {
  test(`${router}${route} and its twin answer`, async () => {
    const options = body && { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(body) };
    const status = async (twin) => {
      const response = await fetch(`http://127.0.0.1:${server.address().port}${router}${twin}${route}`, { ...options, redirect: "manual" });
      await response.arrayBuffer();
      return response.status;
    };
    assert.deepEqual([await status(""), await status("/safe")], statuses);
  });
}
