// What the built product offers, read as its users reach it. A release is recorded, and a build is checked, through these.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { XMLParser } from "fast-xml-parser";
import Papa from "papaparse";

export const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
export const RECORDS = inProject("test/fixtures/released");
const readJson = async (path) => JSON.parse(await readFile(path, "utf8"));

/** One part of the record of each release, as `[version, part]`. */
export async function releases(part) {
  const versions = await readdir(RECORDS);
  return Promise.all(
    versions.map(async (version) => [version, await readJson(join(RECORDS, version, `${part}.json`))]),
  );
}

export async function packageSurface() {
  const { name, version, bin, exports, scripts } = await readJson(inProject("package.json"));
  return { name, version, bin: Object.keys(bin), exports: Object.keys(exports), scripts: Object.keys(scripts) };
}

export async function addinSurface() {
  const { functions } = await readJson(inProject("dist/functions.json"));
  const manifest = await readFile(inProject("dist/manifest.xml"), "utf8");
  return {
    id: new XMLParser().parse(manifest).OfficeApp.Id,
    hasNamespace: /<Namespace\b/.test(manifest.replace(/<!--.*?-->/gs, "")),
    functions: functions.map(({ id, name, options, parameters, result }) => ({
      ...{ id, name, options, result: result.dimensionality ?? "scalar" },
      parameters: parameters.map(({ name, type, dimensionality = "scalar", optional = false, repeating = false }) => ({
        ...{ name, type, dimensionality, optional, repeating },
      })),
    })),
  };
}

async function command(args, input = "") {
  const child = spawn(process.execPath, [inProject("lib/cli.js"), ...args]);
  child.stdin.on("error", () => {}).end(input);
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  return { stdout, stderr, status };
}

/** The flags in a command's help, each marked if it needs a value, and the commands that it lists. */
export async function helpOf(...names) {
  const { stdout } = await command([...names, "--help"]);
  const options = [...stdout.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)( <)?/gm)];
  return {
    flags: options.flatMap(([, short, long, value]) => [...(short ? [short] : []), value ? `${long} VALUE` : long]),
    commands: [...(stdout.split("Commands:")[1] ?? "").matchAll(/^ {2}(\w+)/gm)].map(([, name]) => name),
  };
}

/** Runs the command on a stored file. CSV comes back as rows. */
export async function runOn({ args, file, encoding = "utf8" }) {
  const folder = await mkdtemp(join(tmpdir(), "sgpricer-"));
  try {
    const [path, bytes] = [join(folder, "stored"), Buffer.from(file, encoding)];
    await writeFile(path, bytes);
    const words = args.split(" ").map((word) => (word === "FILE" ? path : word));
    const { stdout, stderr, status } = await command(words, words.includes("-") ? bytes : "");
    const rows = () => Papa.parse(stdout, { delimiter: ",", dynamicTyping: true, skipEmptyLines: true }).data;
    return { status, stderr, output: words.includes("--json") ? JSON.parse(stdout) : rows() };
  } finally {
    await rm(folder, { recursive: true });
  }
}
