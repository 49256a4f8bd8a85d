import { builtinModules } from "node:module";
import js from "@eslint/js";
import officeAddins from "eslint-plugin-office-addins";
import globals from "globals";
import typescript from "typescript-eslint";

/** The way a trade flows. A folder may import from its own row and those below, never from one above. */
const FLOW = [
  ["workbench"],
  ["taskpane"],
  ["functions", "src/cli"],
  ["src/risk"],
  ["src/workers"],
  ["src/pricing"],
  ["src/calibration"],
  ["src/engines", "src/tasks"],
  ["src/history"],
  ["src/cells", "src/csv"],
  ["src/terms"],
  ["src/models", "src/methods"],
  ["src/products", "src/market", "src/covariance", "src/time"],
  ["src/text", "src/math"],
];
const MAIN_THREAD = ["workbench", "taskpane", "functions", "src/risk"];
const NUMERICAL = FLOW.slice(FLOW.findIndex((row) => row.includes("src/pricing"))).flat();

/** What Node, a page and a worker all have, beyond the language itself. */
const EVERYWHERE = ["performance", "structuredClone", "TextDecoder", "TextEncoder", "WebAssembly"];
const HOST_GLOBALS = Object.keys({ ...globals.browser, ...globals.node, ...globals.worker })
  .filter((name) => !EVERYWHERE.includes(name))
  .concat("Office", "OfficeRuntime", "Excel", "CustomFunctions");

const inFolders = (folders) => `^\\..*/(${folders.map((folder) => folder.replace("src/", "")).join("|")})/`;
const NODE_MODULES = `^(node:.*|${builtinModules.join("|")})$`;

function boundaries(folder, above) {
  const numerical = NUMERICAL.includes(folder);
  const onPage = MAIN_THREAD.includes(folder);
  const patterns = [
    above.length > 0 && { regex: inFolders(above), message: "Imports flow one way; see docs/architecture.md." },
    (numerical || onPage) && { regex: NODE_MODULES, message: "This code runs in a browser." },
    numerical && { regex: "^(@microsoft/|@univerjs/|office-|preact|comlink)", message: "Numerics know no host." },
    folder !== "workbench" && { regex: "^@univerjs/", message: "None of Univer may reach the add-in." },
    onPage && {
      regex: `${inFolders(["pricing", "engines"])}|/calibration/(calibrate|fit)|^ml-matrix$`,
      allowTypeImports: true,
      message: "No numerics on the page's main thread: ask the pool.",
    },
  ].filter(Boolean);
  return {
    files: [`${folder}/**`],
    rules: {
      "@typescript-eslint/no-restricted-imports": ["error", { patterns }],
      ...(numerical && { "no-restricted-globals": ["error", ...HOST_GLOBALS] }),
    },
  };
}

export default [
  { ignores: ["dist/", "lib/", "coverage/"] },
  js.configs.recommended,
  ...typescript.configs.recommended,
  {
    rules: {
      eqeqeq: ["error", "always", { null: "ignore" }],
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  { files: ["**/*.{js,mjs}"], languageOptions: { globals: globals.node } },
  {
    files: ["{src,functions,taskpane,workbench}/**/*.{ts,tsx}"],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/await-thenable": "error",
      "@typescript-eslint/no-floating-promises": "error",
    },
  },
  {
    files: ["taskpane/excel-*.ts"],
    plugins: { "office-addins": officeAddins },
    rules: Object.fromEntries(Object.keys(officeAddins.rules).map((rule) => [`office-addins/${rule}`, "error"])),
  },
  ...FLOW.flatMap((row, i) => row.map((folder) => boundaries(folder, FLOW.slice(0, i).flat()))),
];
