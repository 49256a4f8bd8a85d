import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { assemblyConstants } from "./scripts/assembly.mjs";

// Tests are grouped by what must be built first. A group's set-up runs only if one of its files is to run, so a
// unit test builds nothing.
const LIBRARY = ["test/library.test.ts", "test/**/*.lib.test.ts"];
const ADDIN = [
  "test/e2e/runtime.test.ts",
  "test/e2e/addin.test.ts",
  "test/e2e/safari.test.ts",
  "test/released/addin.test.ts",
];
const BROWSER = ["test/e2e/**/*.test.ts"];

function project(name, include, exclude, builds = []) {
  const globalSetup = builds.map((target) => `test/support/build-${target}.ts`);
  return { extends: true, test: { name, include, exclude, globalSetup } };
}

export default defineConfig({
  define: await assemblyConstants(),
  test: {
    // Vitest would leave a core idle, which on two doubles the time.
    maxWorkers: Math.min(4, availableParallelism()),
    // Limits against hanging, loose enough for a loaded machine. Speed is measured in bench/.
    testTimeout: 60_000,
    hookTimeout: 120_000,
    // The built library runs as its users run it, and needs no transform.
    server: { deps: { external: [/\/lib\/(index|browser)\.js$/] } },
    expect: { poll: { timeout: 30_000 } },
    projects: [
      project("unit", ["test/**/*.test.ts"], [...LIBRARY, ...ADDIN, ...BROWSER]),
      project("library", LIBRARY, [], ["library"]),
      project("addin", ADDIN, [], ["addin"]),
      project("browser", BROWSER, ADDIN, ["workbench"]),
    ],
  },
});
