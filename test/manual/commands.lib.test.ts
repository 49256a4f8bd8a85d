// Every session at the command line that the manual shows, run with the built command.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import Papa from "papaparse";
import { expect, onTestFinished, test } from "vitest";
import { SESSIONS, SHEETS } from "../support/manual.js";

const CLI = fileURLToPath(new URL("../../lib/cli.js", import.meta.url));

/** In what is printed, "…" stands for the rest of a line. */
function linesLike(text) {
  return text
    .split("\n")
    .map((line) =>
      line.endsWith("…") ? expect.toSatisfy((found) => found.startsWith(line.slice(0, -1)), line) : line,
    );
}

test("each command that reads a file has an example", () => {
  for (const name of ["price", "risk", "calibrate", "cov"])
    expect(SESSIONS.join("\n")).toContain(`$ sgpricer ${name} `);
});

test.each(SESSIONS.map((session, k) => [k + 1, session]))("session %i prints what it shows", (_, session) => {
  const cwd = mkdtempSync(join(tmpdir(), "sgpricer-manual-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const { name, texts } of SHEETS) writeFileSync(join(cwd, `${name}.csv`), Papa.unparse(texts));
  for (const step of `${session}\n`.split(/^\$ /m).slice(1)) {
    const [, line, stream, file, shown] = /^(.*?)(?: (2?)> (\S+))?\n([^]*)$/.exec(step);
    const [program, ...args] = line.split(" ");
    if (program === "cat") {
      writeFileSync(join(cwd, args[0]), shown);
      continue;
    }
    const { stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], { cwd, encoding: "utf8" });
    const [saved, printed] = !file ? [undefined, stderr + stdout] : stream ? [stderr, stdout] : [stdout, stderr];
    if (file) writeFileSync(join(cwd, file), saved);
    expect(printed.split(/\r?\n/), line).toEqual(linesLike(shown));
  }
});
