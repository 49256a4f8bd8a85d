// Against a stand-in that prints what office-addin-debugging 6.1 prints. The real one would start Excel.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test, vi } from "vitest";
import { officeTool } from "../../scripts/office-tool.mjs";

const folder = mkdtempSync(join(tmpdir(), "sgpricer-tool-"));
afterAll(() => rmSync(folder, { recursive: true }));

async function run(command, { out = "", err = "", status = 0 }) {
  const file = join(folder, "tool.mjs");
  const [stdout, stderr] = [out, err].map((text) => JSON.stringify(text));
  writeFileSync(
    file,
    `process.stdout.write(${stdout}); process.stderr.write(${stderr}); process.exitCode = ${status};`,
  );
  const shown = [process.stdout, process.stderr].map((stream) => vi.spyOn(stream, "write").mockReturnValue(true));
  try {
    await officeTool(command, "dist/manifest.xml", `"${process.execPath}" "${file}"`);
    return shown[0].mock.calls.map(([chunk]) => chunk).join("");
  } finally {
    vi.restoreAllMocks();
  }
}

test.each([
  ["start", "Starting without debugging...\r\nApp type: desktop\r\nStarted.\r\n"],
  ["stop", "Debugging is being stopped...\nDebugging has been stopped.\n"],
])("%s succeeds when the tool says so, and shows its words", async (command, out) => {
  expect(await run(command, { out })).toBe(out);
});

test.each([
  ["start", { out: "Starting without debugging...\n", err: "\x1b[31mError: Unable to start debugging.\x1b[39m\n" }],
  ["start", {}],
  ["start", { out: "Started.\n", status: 1 }],
  ["stop", { out: "Unable to unregister the Office Add-in. Error\nDebugging has been stopped.\n" }],
])("%s fails on %j", async (command, outcome) => {
  await expect(run(command, outcome)).rejects.toThrow(`office-addin-debugging ${command} failed`);
});
