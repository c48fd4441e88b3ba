// Follows the policy's access paths through real objects, and puts a watcher before each function on the way to a sink.
// The program's own functions are never wrapped, and a class only if its arguments are a sink.
"use strict";

const { promisify, types } = require("util");
const { noteUnwatched, quietly } = require("./log.cjs");
const { plan } = require("./plan.cjs");
const { checkAssignment, checkCall } = require("./sinks.cjs");

/** @typedef {{proxy: Function, paths: number[]}} Watcher */

const NativeRegExp = RegExp;
/** @type {WeakMap<object, Set<number>>} */
const walked = new WeakMap();
/** @type {WeakMap<Function, Watcher>} By the function, and by its proxy. */
const watchers = new WeakMap();
/** A sink that has been given a request's string hands it on to others, as `send` does to `end`. */
let isInsideFlow = false;

/**
 * Gives what should stand in place of the value.
 * @template T
 * @param {T} value
 * @param {number} path
 * @param {string} name How a message calls it.
 * @returns {T}
 */
function watch(value, path, name) {
  if (Object(value) !== value) return value;
  const { result, arguments: watched } = plan.paths[path];
  quietly(() => walk(/** @type {object} */ (value), path, name));
  if (typeof value !== "function") return value;
  const isClass = isConstructor(value);
  if (isClass && result !== undefined) quietly(() => walk(value.prototype, result, `${name}()`));
  return watched || (result !== undefined && !isClass) ? /** @type {T} */ (watcherOf(value, path, name)) : value;
}

/**
 * @param {object} object
 * @param {number} path
 * @param {string} name
 * @param {boolean} isFirst Whether it is the value itself, and not one that this inherits from.
 */
function walk(object, path, name, isFirst = true) {
  const { members } = plan.paths[path];
  const parent = Object.getPrototypeOf(object);
  const known = walked.get(object) ?? new Set();
  if (!members || known.has(path) || isSharedByAll(object)) return;
  walked.set(object, known.add(path));
  // What a class inherits is watched on that class alone. A response shares `end` with an outgoing request, for one.
  const isPrototype = Object.hasOwn(object, "constructor");
  for (const [key, next] of members) {
    if (Object.hasOwn(object, key)) watchMember(object, key, next, `${name}.${key}`);
    else if (isPrototype && key in object) watchInherited(object, key, next, `${name}.${key}`);
    // Without a setter, nothing runs when the program assigns the member.
    const isSink = plan.paths[next].ends?.some((end) => plan.patterns[end].role === "sink");
    if (isSink && isFirst && !Reflect.get(Object.prototype, "__lookupSetter__").call(object, key)) noteUnwatched(`${name}.${key}`);
  }
  if (parent && !isPrototype) walk(parent, path, name, false);
}

/**
 * @param {object} object
 * @param {string} key
 * @param {number} path
 * @param {string} name
 */
function watchMember(object, key, path, name) {
  const own = /** @type {PropertyDescriptor} */ (Object.getOwnPropertyDescriptor(object, key));
  const { get, set } = own;
  const ends = plan.paths[path].ends;
  if (!own.configurable || !(get || set)) {
    const value = Reflect.get(object, key);
    const watched = watch(value, path, name);
    const isReplaced = Object.is(watched, value) || Reflect.defineProperty(object, key, { value: watched });
    if (!isReplaced && plan.paths[path].arguments) noteUnwatched(name);
    return;
  }
  // A getter may load a module or warn, so it does not run before the program asks.
  if (get) {
    own.get = function () {
      const value = watch(get.call(this), path, name);
      // A lazy one puts its value in its own place.
      if (Object.getOwnPropertyDescriptor(object, key)?.writable) watchMember(object, key, path, name);
      return value;
    };
  }
  if (set && ends) {
    own.set = function assign(value) {
      checkAssignment(path, value, assign);
      set.call(this, value);
    };
  }
  Object.defineProperty(object, key, own);
}

/**
 * @param {object} prototype
 * @param {string} key
 * @param {number} path
 * @param {string} name
 */
function watchInherited(prototype, key, path, name) {
  const parent = Object.getPrototypeOf(prototype);
  let owner = parent;
  while (!Object.hasOwn(owner, key)) owner = Object.getPrototypeOf(owner);
  const inherited = /** @type {PropertyDescriptor} */ (Object.getOwnPropertyDescriptor(owner, key));
  if (typeof inherited.value !== "function" || isSharedByAll(owner)) return;
  // The parent's method is looked up for each call, since other tools replace it too.
  const forward = new Proxy(inherited.value, { apply: (_, receiver, given) => Reflect.apply(parent[key], receiver, given) });
  Reflect.defineProperty(prototype, key, { ...inherited, enumerable: false, value: watch(forward, path, name) });
}

/**
 * @param {Function} original
 * @param {number} path
 * @param {string} name
 */
function watcherOf(original, path, name) {
  const known = watchers.get(original);
  if (known) {
    if (!known.paths.includes(path)) known.paths.push(path);
    return known.proxy;
  }
  const paths = [path];
  /**
   * @param {unknown[]} given
   * @param {Function} entry
   * @param {() => any} call
   * @param {unknown} [receiver]
   */
  const checked = (given, entry, call, receiver) => {
    const hasMatch = !isInsideFlow && checkCall(paths, given, entry);
    isInsideFlow ||= hasMatch;
    try {
      let made = call();
      for (const each of paths) made = watchResult(made, each, name, made === receiver);
      return made;
    } finally {
      if (hasMatch) isInsideFlow = false;
    }
  };
  /** @type {Function} */
  const proxy = new Proxy(withWatchedPromise(original, path, name), {
    apply: function apply(_, receiver, given) {
      // `RegExp(pattern)` gives that very pattern, which it knows by its constructor.
      if (original === NativeRegExp && given[1] === undefined && types.isRegExp(given[0]) && given[0].constructor === proxy) return given[0];
      return checked(given, apply, () => Reflect.apply(original, receiver, given), receiver);
    },
    construct: function construct(_, given, heir) {
      return checked(given, construct, () => Reflect.construct(original, given, heir === proxy ? original : heir));
    },
  });
  watchers.set(original, { proxy, paths }).set(proxy, { proxy, paths });
  // `value.constructor === RegExp` must stay true.
  if (isConstructor(original) && original.prototype.constructor === original) {
    Reflect.defineProperty(original.prototype, "constructor", { value: proxy });
  }
  return proxy;
}

/**
 * `promisify(exec)` gives a function that `exec` holds for good, and a proxy cannot say otherwise of its target.
 * @param {Function} original
 * @param {number} path
 * @param {string} name
 */
function withWatchedPromise(original, path, name) {
  const own = Object.getOwnPropertyDescriptors(/** @type {any} */ (original));
  const promised = Reflect.get(own, promisify.custom)?.value;
  if (typeof promised !== "function" || promised === original) return original;
  Reflect.set(own, promisify.custom, { value: watch(promised, path, name) });
  return Object.defineProperties(original.bind(null), own);
}

/**
 * An outside value has the same path once it is awaited.
 * @param {unknown} value
 * @param {number} path That of the function that has made it.
 * @param {string} name
 * @param {boolean} isReceiver
 */
function watchResult(value, path, name, isReceiver) {
  const { result } = plan.paths[path];
  if (result === undefined || isWatchedByItsClass(value, result, isReceiver)) return value;
  const watchOne = (/** @type {unknown} */ one) => watch(one, result, `${name}()`);
  // The program gets the new promise, so that a rejection that it does not handle stays unhandled.
  return types.isPromise(value) && Object.keys(value).length === 0 ? value.then(watchOne) : watchOne(value);
}

/**
 * A quick answer for what most calls give, such as the response once again.
 * @param {unknown} value
 * @param {number} path
 * @param {boolean} isReceiver
 */
function isWatchedByItsClass(value, path, isReceiver) {
  if (typeof value !== "object" || value === null || !walked.get(Object.getPrototypeOf(value))?.has(path)) return false;
  return isReceiver || !plan.paths[path].members?.some(([key]) => Object.hasOwn(value, key));
}

/** @param {Function} value A class, or a function whose prototype has been given something. */
function isConstructor({ prototype }) {
  return Object(prototype) === prototype && (Reflect.ownKeys(prototype).length > 1 || !isSharedByAll(Object.getPrototypeOf(prototype)));
}

/** @param {object | null} object `Object.prototype` or `Function.prototype`, of any context. */
function isSharedByAll(object) {
  return object === null || Object.hasOwn(object, "isPrototypeOf") || (typeof object === "function" && Object.hasOwn(object, "bind"));
}

module.exports = { watch, watchMember };
