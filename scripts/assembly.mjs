// Compiles the AssemblyScript for the bundler and the test runner, which put its bytes in place of a constant.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { resolve } from "node:path";

const root = resolve(import.meta.dirname, "..");
const SOURCE = resolve(root, "src/engines/simd/assembly");
const ENTRIES = [
  "combination.ts",
  "adi.ts",
  "spectral.ts",
  "paths.ts",
  "heston.ts",
  "mixing.ts",
  "trinomial.ts",
  "rainbow.ts",
];
const CACHE = resolve(root, "node_modules/.cache/assembly");
const FLAGS = ["-O3", "--enable", "simd", "--runtime", "stub", "--noAssert", "--importMemory", "--noExportMemory"];

async function compile(file) {
  const { main } = await import("assemblyscript/asc");
  // Another build may be at the same work, and must never see half a file.
  const unfinished = `${file}.${process.pid}.wasm`;
  mkdirSync(CACHE, { recursive: true });
  const { error, stderr } = await main([...ENTRIES, "--baseDir", SOURCE, "--outFile", unfinished, ...FLAGS]);
  if (error) throw new Error(`${error.message}\n${stderr}`);
  renameSync(unfinished, file);
}

/** The constants to define, as source text. The compiler takes seconds to load, so its output is kept. */
export async function assemblyConstants() {
  const sources = readdirSync(SOURCE).map((name) => resolve(SOURCE, name));
  const hash = createHash("sha256");
  for (const input of [...sources, import.meta.filename, resolve(root, "node_modules/assemblyscript/package.json")])
    hash.update(readFileSync(input));
  const file = resolve(CACHE, `${hash.digest("hex")}.wasm`);
  if (!existsSync(file)) await compile(file);
  return { SIMD_LOOPS: JSON.stringify([...readFileSync(file)]) };
}
