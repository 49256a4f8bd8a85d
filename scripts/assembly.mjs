// Compiles the AssemblyScript for the bundler and the test runner, which put its bytes in place of constants.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { resolve } from "node:path";

const root = resolve(import.meta.dirname, "..");
const SOURCE = resolve(root, "src/engines/simd/assembly");
/** The loops of the engines that the add-in starts with, and of those that it fetches later. */
const MODULES = {
  FIRST_SIMD_LOOPS: ["combination.ts", "trinomial.ts"],
  FURTHER_SIMD_LOOPS: ["adi.ts", "spectral.ts", "paths.ts", "heston.ts", "mixing.ts", "rainbow.ts"],
};
const CACHE = resolve(root, "node_modules/.cache/assembly");
const FLAGS = ["-O3", "--enable", "simd", "--runtime", "stub", "--noAssert", "--importMemory", "--noExportMemory"];

async function compile(entries, file) {
  const { main } = await import("assemblyscript/asc");
  // Another build may be at the same work, and must never see half a file.
  const unfinished = `${file}.${process.pid}.wasm`;
  mkdirSync(CACHE, { recursive: true });
  const { error, stderr } = await main([...entries, "--baseDir", SOURCE, "--outFile", unfinished, ...FLAGS]);
  if (error) throw new Error(`${error.message}\n${stderr}`);
  renameSync(unfinished, file);
}

/** The constants to define, as source text. The compiler takes seconds to load, so its output is kept. */
export async function assemblyConstants() {
  const sources = readdirSync(SOURCE).map((name) => resolve(SOURCE, name));
  const hash = createHash("sha256");
  for (const input of [...sources, import.meta.filename, resolve(root, "node_modules/assemblyscript/package.json")])
    hash.update(readFileSync(input));
  const [digest, constants] = [hash.digest("hex"), {}];
  for (const [name, entries] of Object.entries(MODULES)) {
    const file = resolve(CACHE, `${name}-${digest}.wasm`);
    if (!existsSync(file)) await compile(entries, file);
    constants[name] = JSON.stringify([...readFileSync(file)]);
  }
  return constants;
}
