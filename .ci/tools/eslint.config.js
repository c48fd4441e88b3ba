import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

export default [
  { ignores: ["target/", "**/node_modules/"] },
  js.configs.recommended,
  ...typescript.configs.recommended.map((config) => ({ ...config, files: ["**/*.{ts,mts,cts,tsx}"] })),
  { languageOptions: { globals: globals.node } },
  { files: ["src/report/html/page/**", "tests/browser/**"], languageOptions: { globals: globals.browser } },
  { files: ["tests/record/jest/**"], languageOptions: { globals: globals.jest } },
  { files: ["tests/policy/**"], languageOptions: { globals: { Bun: "readonly", Deno: "readonly" } } },
  {
    files: ["tests/js/**"],
    languageOptions: { globals: { source: "readonly", sink: "readonly", choice: "readonly" } },
  },
];
