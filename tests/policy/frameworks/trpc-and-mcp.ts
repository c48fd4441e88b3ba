import { execSync as run } from "node:child_process";
import { McpServer } from "@modelcontextprotocol/sdk/server/mcp.js";
import { Server } from "@modelcontextprotocol/sdk/server/index.js";
import { initTRPC } from "@trpc/server";
const t = initTRPC.context().create();
const known = t.procedure.use(({ next }) => next());
export const router = t.router({
  a: known.input(Line).mutation(({ input }) => run(input.line)), // flaw: command-injection
  b: known.query(({ ctx }) => run(ctx.tool)), // safe: command-injection
});
const server = new McpServer({});
server.registerTool("c", {}, ({ line }) => run(line)); // flaw: command-injection
server.tool("d", {}, (_, extra) => run(extra.sessionId)); // safe: command-injection
new Server({}).setRequestHandler(CallTool, (call) => run(call.params.arguments.line)); // flaw: command-injection
