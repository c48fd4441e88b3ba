import http from "node:http";
import { ask, listen } from "../../ask.cjs";
import { app } from "../app.js";

const server = http.createServer(app.callback());
const site = await listen(server);
for (const path of ["/page?text=zqone", "/text?text=<script>zq", "/go?to=zqtwo", "/stored/zqthree"]) await ask(site + path);
server.close();
