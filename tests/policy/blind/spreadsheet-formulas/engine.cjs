const { Script, createContext, runInContext } = require('vm');
const fs = require('fs');
const util = require('util');

const read = util.promisify(fs.readFile);
const shared = createContext({ SUM: (...values) => values.reduce((a, b) => a + b, 0) });

function evaluate(expression, cells) {
  const script = new Script(expression.replace(/\^/g, '**')); // flaw: code-injection
  return script.runInNewContext({ ...cells });
}

function macro(source) {
  const wrapped = util.format('(function () { %s })()', source);
  return runInContext(wrapped, shared, { timeout: 200 }); // flaw: code-injection
}

async function describeAddon(name) {
  const manifest = await read(`${__dirname}/addons/${name}/manifest.json`, 'utf8'); // flaw: path-traversal
  return JSON.parse(manifest);
}

async function warmUp() {
  const prelude = await read(process.argv[2] || 'prelude.js', 'utf8'); // safe: path-traversal
  runInContext(prelude, shared); // safe: code-injection
}

module.exports = { evaluate, macro, describeAddon, warmUp };
