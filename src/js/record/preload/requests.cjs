// Knows which request the running code works for.
"use strict";

const { AsyncLocalStorage } = require("async_hooks");
const { inspect } = require("util");
const { append } = require("./log.cjs");

/** Of a longer body, the rest is not looked at. */
const MAX_BODY_BYTES = 1 << 18;

/** @typedef {import("http").IncomingMessage & {route?: {path?: unknown}, baseUrl?: string, params?: object}} Message */
/** @typedef {import("events").EventEmitter} EventEmitter */

class Request {
  /** @type {Buffer[]} */
  chunks = [];
  bytes = 0;
  /** @type {import("./sent.cjs").Sent | undefined} It is worked out when a sink first needs it. */
  sent;
  /** @type {Map<string, "safeguard" | "trigger">} By rule, the one that has run last. */
  switches = new Map();
  /** @type {string | undefined} */
  route;
  /** @type {unknown[]} The contents of files and folders that it has read before it wrote any. */
  read = [];
  hasWritten = false;

  /** @param {Message} message */
  constructor(message) {
    this.message = message;
    // Routers change it as they go.
    this.url = message.url ?? "";
  }

  /** Node.js may hang it on each promise, and a program that logs one must not print a request's data. */
  [inspect.custom]() {
    return "[recorded by eosin]";
  }

  /** @param {unknown} chunk */
  addToBody(chunk) {
    if (this.bytes >= MAX_BODY_BYTES || !(typeof chunk === "string" || chunk instanceof Uint8Array)) return;
    const kept = Buffer.from(chunk.slice(0, MAX_BODY_BYTES - this.bytes));
    this.chunks.push(kept);
    this.bytes += kept.length;
    this.sent = undefined;
  }

  /** The pattern that the program has registered. The URL itself is the client's, and is never recorded. */
  routePattern() {
    const pattern = this.route ?? this.message.route?.path;
    return typeof pattern === "string" ? pattern : undefined;
  }

  /**
   * Whether a router has asked for this very segment of the path. Where the route is not known, it shows in the program's text.
   * @param {string} segment
   * @param {string[]} sources
   */
  isWordOfRoute(segment, sources) {
    const { baseUrl = "", params = {} } = this.message;
    if (!this.sent?.ofPath.has(segment) || Object.values(params).includes(segment)) return false;
    const pattern = this.routePattern();
    if (`${baseUrl}/${pattern ?? ""}`.split("/").includes(segment)) return true;
    const literals = [...`"'\``].flatMap((quote) => [`${quote}/${segment}${quote}`, `${quote}/${segment}/`]);
    return pattern === undefined && sources.some((source) => literals.some((literal) => source.includes(literal)));
  }
}

/** @type {AsyncLocalStorage<Request>} */
const storage = new AsyncLocalStorage();
/** @type {WeakMap<object, Request>} */
const byMessage = new WeakMap();
/** @type {WeakSet<object>} */
const tapped = new WeakSet();
let hasServed = false;

/**
 * @template T
 * @param {Message} message
 * @param {() => T} handle
 */
function serve(message, handle) {
  if (!hasServed) {
    hasServed = true;
    append({ served: true });
    require("./scripts.cjs").followScripts(require("./modules.cjs").checkCompiledText);
  }
  const request = byMessage.get(message) ?? new Request(message);
  byMessage.set(message, request);
  return storage.run(request, handle);
}

/**
 * Sees a body as it arrives, without reading from the stream.
 * @param {import("stream").Readable} prototype
 */
function tapBodies(prototype) {
  if (tapped.has(prototype)) return;
  tapped.add(prototype);
  const { push } = prototype;
  prototype.push = function (chunk, encoding) {
    byMessage.get(this)?.addToBody(chunk);
    return push.call(this, chunk, encoding);
  };
  // The events of a body come from the connection, which belongs to no one request.
  aroundEmit(prototype, (stream, _, emit) => {
    const request = byMessage.get(stream);
    return request && request !== storage.getStore() ? storage.run(request, emit) : emit();
  });
}

/**
 * @param {EventEmitter} prototype
 * @param {(emitter: EventEmitter, given: unknown[], emit: () => boolean) => boolean} around
 */
function aroundEmit(prototype, around) {
  const parent = Object.getPrototypeOf(prototype);
  /** @this {EventEmitter} @param {unknown[]} given */
  function emit(...given) {
    return around(this, given, () => Reflect.apply(parent.emit, this, given));
  }
  Object.defineProperty(prototype, "emit", { value: emit, writable: true, configurable: true });
}

function followRequests() {
  const { IncomingMessage } = require("http");
  const { Http2ServerRequest } = require("http2");
  const kinds = [IncomingMessage, Http2ServerRequest];
  kinds.forEach((kind) => tapBodies(kind.prototype));
  // Servers for HTTP, HTTPS and HTTP/2 all inherit from this one.
  aroundEmit(require("net").Server.prototype, (_, [, message], emit) =>
    kinds.some((kind) => message instanceof kind) ? serve(/** @type {Message} */ (message), emit) : emit(),
  );
  require("diagnostics_channel").subscribe("tracing:fastify.request.handler:start", (event) => {
    const request = storage.getStore();
    if (request) request.route = /** @type {{route?: {url?: string}}} */ (event).route?.url;
  });
}

/**
 * Fastify's and others' tests hand requests to the application with `light-my-request`, and start no server.
 * @param {(dispatch: unknown, ...rest: unknown[]) => unknown} inject
 */
function followInjected(inject) {
  return new Proxy(inject, {
    apply(target, receiver, [dispatch, ...rest]) {
      const followed = new Proxy(Object(dispatch), {
        apply(handle, server, given) {
          tapBodies(Object.getPrototypeOf(given[0]));
          return serve(given[0], () => Reflect.apply(handle, server, given));
        },
      });
      return Reflect.apply(target, receiver, [typeof dispatch === "function" ? followed : dispatch, ...rest]);
    },
  });
}

module.exports = { Request, currentRequest: () => storage.getStore(), followInjected, followRequests };
