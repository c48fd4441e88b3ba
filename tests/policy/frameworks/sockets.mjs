import { execSync as run } from "node:child_process";
import { Server } from "socket.io";
import WebSocket, { WebSocketServer } from "ws";
new Server().of("/chat").on("connection", (socket) => {
  run(socket.handshake.query.room); // flaw: command-injection
  socket.on("say", (room, text) => run(text)); // flaw: command-injection
  socket.on("disconnect", (reason) => run(reason)); // safe: command-injection
});
new WebSocketServer({}).on("connection", (socket, upgrade) => {
  run(upgrade.url); // flaw: command-injection
  socket.onmessage = (event) => run(event.data); // flaw: command-injection
  socket.on("close", (code) => run(code)); // safe: command-injection
});
new WebSocket("wss://feed.example").on("message", (price) => run(price)); // safe: command-injection
