// Exits with 1 unless the file is valid against the OASIS schema of SARIF 2.1.0, as the SARIF SDK ships it.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
const Ajv = require("ajv/dist/2020").default;
const ajv = new Ajv({ allErrors: true, strict: false, unicodeRegExp: false });
require("ajv-formats").default(ajv);

const schema = require("./node_modules/@microsoft/sarif-multitool-ts/assets/sarif-2.1.0.schema.json");
if (!ajv.validate(schema, JSON.parse(readFileSync(process.argv[2], "utf8")))) {
  console.error(ajv.errorsText());
  process.exit(1);
}
