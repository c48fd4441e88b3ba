// What a checked program finds in the engine besides ECMAScript: `source`, `sink`, `choice`, timers,
// events and modules. This file's value is the function that installs them.

/**
 * @typedef {object} Host
 * @property {(file: number, offset: number | undefined) => void} arrived
 * @property {() => boolean} choice
 * @property {(from: string, specifier: string) => string} resolve
 * @property {(name: string) => string | undefined} commonJs
 * @property {(name: string) => unknown} importNow
 * @property {(name: string, code: string) => Function} compile
 */

/**
 * @param {Host} host
 * @returns {() => boolean} runs the next timer, and tells whether there was one
 */
(/** @type {Host} */ host) => {
  const MARKER = /zq\d+x0qz/i;
  let markers = 0;
  const source = () => `zq${++markers}x0qz`;

  /** @type {(value: unknown, seen?: Set<unknown>) => boolean} */
  const carries = (value, seen = new Set()) =>
    typeof value === "string"
      ? MARKER.test(value)
      : Array.isArray(value) && !seen.has(value) && value.some((element) => carries(element, seen.add(value)));

  /** @type {(file: number, offsets: number[]) => (...values: unknown[]) => void} */
  const sink =
    (file, offsets) =>
    (...values) =>
      values.forEach((value, index) => carries(value) && host.arrived(file, offsets[Math.min(index, offsets.length - 1)]));

  /** @type {Map<number, { due: number, every: number | undefined, run: () => void }>} */
  const timers = new Map();
  let [now, lastTimer] = [0, 0];

  /** @type {(repeats: boolean) => (callback: Function, delay?: number, ...values: unknown[]) => number} */
  const timer =
    (repeats) =>
    (callback, delay = 0, ...values) => {
      timers.set(++lastTimer, { due: now + delay, every: repeats ? delay || 1 : undefined, run: () => callback(...values) });
      return lastTimer;
    };
  /** @type {(id: number) => void} */
  const clear = (id) => void timers.delete(id);

  /** @typedef {{ listeners_?: Map<unknown, Function[]> }} Emitter */
  /** @type {(emitter: Emitter, name: unknown) => Function[]} */
  const listeners = (emitter, name) => {
    emitter.listeners_ ??= new Map();
    const list = emitter.listeners_.get(name) ?? [];
    emitter.listeners_.set(name, list);
    return list;
  };

  // A plain function, so that old code can call it on its own object.
  function EventEmitter() {}
  /** @type {(this: Emitter, name: unknown, listener: Function) => Emitter} */
  const on = function (name, listener) {
    listeners(this, name).push(listener);
    return this;
  };
  /** @type {typeof on} */
  const off = function (name, listener) {
    const list = listeners(this, name);
    list.splice(list.includes(listener) ? list.indexOf(listener) : list.length, 1);
    return this;
  };
  /** @type {typeof on} */
  const once = function (name, listener) {
    /** @type {(...values: unknown[]) => void} */
    const first = (...values) => listener.apply(off.call(this, name, first), values);
    return on.call(this, name, first);
  };
  /** @type {(this: Emitter, name: unknown, ...values: unknown[]) => boolean} */
  const emit = function (name, ...values) {
    return [...listeners(this, name)].map((listener) => listener.apply(this, values)).length > 0;
  };
  Object.assign(EventEmitter.prototype, { on, addListener: on, prependListener: on, once, off, removeListener: off, emit });
  /** @type {(emitter: Emitter, name: unknown) => Promise<unknown[]>} */
  const nextEvent = (emitter, name) =>
    new Promise((resolve) => once.call(emitter, name, (/** @type {unknown[]} */ ...values) => resolve(values)));

  /** @type {(from: string) => (specifier: string) => unknown} */
  const createRequire = (from) => (specifier) => load(host.resolve(from, specifier));

  /** @type {Map<string, { exports: unknown }>} */
  const modules = new Map([
    ["events", { exports: Object.assign(EventEmitter, { EventEmitter, once: nextEvent }) }],
    ["module", { exports: { createRequire } }],
  ]);

  /** @type {(name: string) => unknown} */
  const load = (name) => {
    const code = host.commonJs(name);
    if (!modules.has(name) && code !== undefined) {
      const module = { exports: {} };
      modules.set(name, module);
      const body = host.compile(name, `(function (module, exports, require, __dirname) { ${code}\n})`);
      body.call(module.exports, module, module.exports, createRequire(name), ".");
    }
    if (!modules.has(name) && !/^\d+$/.test(name)) {
      throw new Error(`the engine has no module "${name}"`);
    }
    return modules.has(name) ? modules.get(name)?.exports : host.importNow(name);
  };

  /** The text of an ES module with the exports of a CommonJS one. @type {(name: string) => string} */
  const asModule = (name) => {
    const keys = Object.keys(Object(load(name))).filter((key) => key !== "default");
    const named = keys.map((key, index) => `const v${index} = all[${JSON.stringify(key)}]; export { v${index} as ${JSON.stringify(key)} };`);
    return `const all = __eosin.load(${JSON.stringify(name)}); export default all; ${named.join("")}`;
  };

  /** @type {(value: unknown) => unknown} */
  const structuredClone = (value) =>
    Array.isArray(value)
      ? value.map(structuredClone)
      : value instanceof Object
        ? Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, structuredClone(inner)]))
        : value;

  /** @type {(callback: Function, ...values: unknown[]) => void} */
  const nextTick = (callback, ...values) => void Promise.resolve().then(() => callback(...values));

  Object.assign(globalThis, {
    __eosin: { source, sink, load, asModule },
    source,
    sink: sink(0, []),
    choice: host.choice,
    global: globalThis,
    console: new Proxy({}, { get: () => () => {} }),
    process: { env: {}, argv: [], nextTick },
    setTimeout: timer(false),
    setInterval: timer(true),
    setImmediate: (/** @type {Function} */ callback, /** @type {unknown[]} */ ...values) => timer(false)(callback, 0, ...values),
    clearTimeout: clear,
    clearInterval: clear,
    clearImmediate: clear,
    structuredClone,
  });

  return () => {
    const [first] = [...timers].sort(([, a], [, b]) => a.due - b.due);
    if (first) {
      const [id, next] = first;
      now = next.due;
      next.due += next.every ?? 0;
      if (next.every === undefined) timers.delete(id);
      next.run();
    }
    return first !== undefined;
  };
};
