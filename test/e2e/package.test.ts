// The packed tarball, installed in a folder of its own with no network.
import { exec, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { closedForm, ONE } from "../support/risk.js";

const root = fileURLToPath(new URL("../..", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "sgpricer-package-"));
// Under `npm test`, npm's own settings would point the commands below back at the checkout.
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_/i.test(name)));
const shell = async (command, cwd = folder) => (await promisify(exec)(command, { cwd, env })).stdout;
const PRICE = expect.closeTo(closedForm(ONE).price, 6);
let packed;

beforeAll(async () => {
  [packed] = JSON.parse(await shell(`npm pack --json --ignore-scripts --pack-destination "${folder}"`, root));
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  await shell(`npm install --offline --no-audit --no-fund ./${packed.filename}`);
});

afterAll(() => rmSync(folder, { recursive: true }));

it("is small, holds only built files, and brings no other package", () => {
  expect(packed.size).toBeLessThan(5e6);
  const others = packed.files.map(({ path }) => path).filter((path) => !/^(lib|dist)\/|^README/.test(path));
  expect(others.sort()).toEqual(["LICENSE", "package.json"]);
  expect(readdirSync(join(folder, "node_modules")).filter((name) => !name.startsWith("."))).toEqual(["sgpricer"]);
});

it("imports with its types", async () => {
  const source = `import { createPool, greeks, price, type Trade } from "sgpricer";
    const trade: Trade = ${JSON.stringify(ONE)};
    const pooled = await createPool().greeks(trade);
    const numbers: number[] = [price(trade).price, pooled.price, pooled.delta[0] - greeks(trade).delta[0]];
    console.log(JSON.stringify(numbers));
    interface Own { type: "put"; spots: number; maturity: number }
    const numbered: Trade = { ...trade, "volSurface[2]": "expiry 90 100; 6M 22% 20%" };
    const unused = (own: Own) => [price(own), price({ ...numbered, "volSurface[ACME]": [["expiry", 90], [1, 0.2]] })];
    // @ts-expect-error a trade has no such type
    const other: Trade["type"] = "straddle";`;
  writeFileSync(join(folder, "use.ts"), source);
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  await shell(`node "${tsc}" --strict --module nodenext --target es2022 --lib es2022,dom use.ts`);
  expect(JSON.parse(await shell("node use.js"))).toEqual([PRICE, PRICE, 0]);
});

it("prices from the command line", async () => {
  writeFileSync(join(folder, "trade.json"), JSON.stringify(ONE));
  expect(JSON.parse(await shell("npx --offline sgpricer price trade.json --json")).price).toEqual(PRICE);
});

it("serves the built files, and not those beside them", async () => {
  const server = spawn(process.execPath, ["node_modules/sgpricer/lib/cli.js", "serve", "--port", "0"], { cwd: folder });
  onTestFinished(() => void server.kill());
  const [url] = /http:\S+/.exec(String(await once(server.stdout, "data")));
  const paths = ["", "manifest.xml", "functions.json", "package.json", "lib/cli.js"];
  expect(await Promise.all(paths.map(async (path) => (await fetch(url + path)).status))).toEqual([
    200, 200, 200, 404, 404,
  ]);
});
