// Hands each module and global that the policy names to the watcher, as it is loaded.
"use strict";

const Module = require("module");
const { pathToFileURL } = require("url");
const vm = require("vm");
const { quietly } = require("./log.cjs");
const { plan } = require("./plan.cjs");
const { followInjected } = require("./requests.cjs");
const { checkCall } = require("./sinks.cjs");
const { watch, watchMember } = require("./watch.cjs");

/** A stand-in for `eval` would not see its caller's variables. The engine tells what these compile, and they stay as they are. */
const COMPILERS = ["eval", "Function"];
const IN_PACKAGE = /^.*[\\/]node_modules[\\/](((?:@[^\\/]+[\\/])?[^\\/]+).*?)(?:[\\/]index)?\.c?js$/;

/** @type {Map<string, string[]>} By package, the names in the policy that lie in it. */
const namesIn = new Map();
for (const name of [...Object.keys(plan.modules), "light-my-request", "jest-runtime"]) {
  const inPackage = name.split("/", name.startsWith("@") ? 2 : 1).join("/");
  namesIn.set(inPackage, [...(namesIn.get(inPackage) ?? []), name]);
}

function watchModules() {
  watchCompiledModules();
  for (const [name, path] of plan.globals) {
    if (Object.hasOwn(globalThis, name) && !COMPILERS.includes(name)) watchMember(globalThis, name, path, name);
  }
  for (const name of Object.keys(plan.modules).filter(Module.isBuiltin)) watchModule(name, require(name));
  Module.syncBuiltinESMExports();
  // By the time that `load` returns, Node.js has set the exports aside for `import`.
  Reflect.set(Module.prototype, "_compile", watchingAfter(Reflect.get(Module.prototype, "_compile"), (loaded) => loaded));
  const { require: load } = Module.prototype;
  // Those such as `node:sqlite` warn when they are loaded, so they wait until the program asks.
  Module.prototype.require = function require(/** @type {string} */ name) {
    checkGlobal("require", name, require);
    const exported = load.call(this, name);
    return name.startsWith("node:") && !Module.isBuiltin(name.slice(5)) ? watchModule(name.slice(5), exported) : exported;
  };
  Object.defineProperty(globalThis, Symbol.for("eosin.watchExport"), { value: watchExport });
  const hooks = require.resolve("./es-modules.cjs");
  if (Module.registerHooks) Module.registerHooks(require(hooks));
  else Module.register(pathToFileURL(hooks));
}

/**
 * Watches a CommonJS module once a function has run its file.
 * @template {Function} F
 * @param {F} run
 * @param {(receiver: NodeJS.Module, given: NodeJS.Module[]) => NodeJS.Module} moduleOf
 */
function watchingAfter(run, moduleOf) {
  return new Proxy(run, {
    apply(_, receiver, given) {
      const result = Reflect.apply(run, receiver, given);
      quietly(() => watchFile(moduleOf(receiver, given)));
      return result;
    },
  });
}

/** Jest loads the modules of a test by itself. From version 30 on, it makes a function of each. */
function watchCompiledModules() {
  vm.compileFunction = new Proxy(vm.compileFunction, {
    apply(compile, receiver, given) {
      const [compiled, [, names, options]] = [Reflect.apply(compile, receiver, given), given];
      const position = namesIn.has(packageOf(String(options?.filename)).inPackage) ? (names?.indexOf("module") ?? -1) : -1;
      return position < 0 ? compiled : watchingAfter(compiled, (_, values) => values[position]);
    },
  });
}

/** @param {string} file */
function packageOf(file) {
  const [, written = "", inPackage = ""] = IN_PACKAGE.exec(file)?.map((part) => part.replaceAll("\\", "/")) ?? [];
  return { written, inPackage };
}

/** @param {NodeJS.Module} loaded */
function watchFile(loaded) {
  const { written, inPackage } = packageOf(loaded.filename);
  for (const name of namesIn.get(inPackage) ?? []) {
    if (name !== written && resolved(name, loaded.filename) !== loaded.filename) continue;
    if (name === "jest-runtime") {
      // Up to version 29, one method runs each module.
      const runtime = (loaded.exports.default ?? loaded.exports).prototype;
      if (runtime._execModule) runtime._execModule = watchingAfter(runtime._execModule, (_, [first]) => first);
    } else {
      const watched = name === "light-my-request" ? followInjected(loaded.exports) : watchModule(name, loaded.exports);
      if (watched !== loaded.exports) loaded.exports = watched;
    }
  }
}

/**
 * @param {string} name
 * @param {string} from
 */
function resolved(name, from) {
  try {
    return Module.createRequire(from).resolve(name);
  } catch {
    return undefined;
  }
}

/**
 * @template T
 * @param {string} name
 * @param {T} exported
 */
function watchModule(name, exported) {
  if (!Object.hasOwn(plan.modules, name)) return exported;
  const [path, shown] = [plan.modules[name], `<${name}>`];
  if (Object.hasOwn(Object(exported), "default")) watchMember(Object(exported), "default", path, shown);
  return watch(exported, path, shown);
}

/**
 * What `es-modules.cjs` exports in place of one export of a package.
 * @param {string} name
 * @param {string} key
 * @param {unknown} value
 */
function watchExport(name, key, value) {
  if (key === "default") return watchModule(name, value);
  const members = plan.paths[plan.modules[name]].members ?? [];
  return members.reduce((watched, [own, path]) => (own === key ? watch(watched, path, `<${name}>.${key}`) : watched), value);
}

/**
 * @param {() => string} source The text that `eval` or `Function` has just been given.
 * @param {Function} entry
 */
function checkCompiledText(source, entry) {
  quietly(() => {
    const text = source();
    const compiler = text.startsWith("(") && text.slice(0, 30).includes(" anonymous(") ? "Function" : "eval";
    checkGlobal(compiler, text, entry);
  });
}

/**
 * @param {string} name
 * @param {unknown} argument
 * @param {Function} entry
 */
function checkGlobal(name, argument, entry) {
  for (const [own, path] of plan.globals) if (own === name) checkCall([path], [argument], entry, name === "eval" || undefined);
}

module.exports = { checkCompiledText, watchModules };
