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
/** Sweeps over many trades, and long walks in Chromium. `npm run test:long` runs them, so that `npm test` stays under five minutes. */
const LONG = [
  "test/pricing/{greeks,greek-totals,galerkin-greeks,adi-markets,error-bars,large,expansions,factors,galerkin}.test.ts",
  "test/engines/rainbow/{early,greeks}.test.ts",
  "test/engines/{rainbow/european,galerkin/convergence,smile-paths,mixing-prices,path-greeks,timeline}.test.ts",
  "test/pricing/{bar-widths,grid-notes}.test.ts",
  "test/calibration/recovery.test.ts",
  "test/pricing/local-volatility-contracts.test.ts",
  "test/error-bars/*.test.ts",
  "test/risk/seeded-books.test.ts",
  "test/functions/desk-fuzz.test.ts",
  "test/e2e/{load,desk,pane,package,workbench-files}.test.ts",
];
/** These mock nothing, so their files can share one loaded and warm copy of the source. */
const NUMERICS = [
  "test/{pricing,engines,math,methods,models,market,terms,history,covariance,calibration,error-bars}/**/*.test.ts",
  "test/{csv,tasks,text,time}/**/*.test.ts",
];
const MOCKING = ["test/engines/simd.test.ts", "test/pricing/spectral.test.ts"];

function project(name, include, exclude, builds = [], isolate = true) {
  const globalSetup = builds.map((target) => `test/support/build-${target}.ts`);
  return { extends: true, test: { name, include, exclude, globalSetup, isolate } };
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
      project("unit", ["test/**/*.test.ts"], [...LIBRARY, ...ADDIN, ...BROWSER, ...NUMERICS, ...LONG]),
      project("numerics", NUMERICS, [...LIBRARY, ...LONG, ...MOCKING], [], false),
      project("kernels", MOCKING, []),
      project("library", LIBRARY, [], ["library"]),
      project("addin", ADDIN, [], ["addin"]),
      project("browser", BROWSER, [...ADDIN, ...LONG], ["workbench"]),
      project("long", LONG, [], ["workbench"]),
    ],
  },
});
