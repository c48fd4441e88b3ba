export default defineWebSocketHandler({
  message(peer, message) {
    eval(message.text()); // flaw: code-injection
    eval(peer.id); // safe: code-injection
  },
});
