// npm run record:release: writes what this checkout's build offers, and what it makes of stored things, under its version.
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { format, resolveConfig } from "prettier";
import * as library from "sgpricer";
import { TERMS } from "../../src/terms/terms.js";
import { EXAMPLES } from "../../taskpane/examples/index.js";
import { openExcel } from "../support/office-runtime.js";
import { evaluate } from "./formulas.js";
import { PROGRAM, RUNS, SHEETS } from "./stored-files.js";
import { HOSTS, LARGEST, TRADES, TRADES_WITH_GREEKS } from "./stored-trades.js";
import { addinSurface, helpOf, packageSurface, RECORDS, runOn } from "./surfaces.js";
import { trialsOf } from "./term-trials.js";
import { compile } from "./types.js";

function accepts(trade) {
  try {
    return Number.isFinite(library.price(trade).price);
  } catch (error) {
    if (error instanceof library.PricingError) return false;
    throw error;
  }
}

function results(trades, solve) {
  return Object.entries(trades).map(([name, trade]) => {
    const { steps, ...result } = solve(trade);
    if (!result.converged) throw new Error(`The trade "${name}" does not converge.`);
    return { name, trade, result, step: Object.keys(steps[0]) };
  });
}

/** An example as a saved workbook holds it, with the values of those formulas that others refer to. */
async function savedExample(excel, { sheet, cells: written }) {
  const cells = written.map((row) => row.map((cell) => cell?.value ?? null));
  const placed = written.flatMap((row, i) => row.map((cell, j) => ({ formula: cell?.formula ?? "", i, j })));
  const ours = placed.filter(({ formula }) => formula.startsWith("=SG"));
  for (const { formula, i, j } of ours.filter(({ formula }) => /^=SG(PRICE|HISTCOV)/.test(formula))) {
    const { shown } = await evaluate(excel, formula, cells, 0);
    [].concat(shown).forEach((row, down) => [].concat(row).forEach((value, k) => (cells[i + down][j + k] = value)));
  }
  const trimmed = cells.map((row) => row.slice(0, row.findLastIndex((cell) => cell !== null) + 1));
  return { name: `Example: ${sheet}`, cells: trimmed, formulas: ours.map(({ formula }) => formula) };
}

async function sheets() {
  const excel = openExcel();
  const saved = [...SHEETS, ...(await Promise.all(EXAMPLES.map((example) => savedExample(excel, example))))];
  const worked = async (formula, cells) => {
    const result = await evaluate(excel, formula, cells, 0);
    const refusal = result.shown.message ?? result.errors?.message;
    if (refusal) throw new Error(`${formula} is refused. ${refusal}`);
    return { formula, ...result };
  };
  return Promise.all(
    saved.map(async (sheet) => ({
      ...sheet,
      formulas: await Promise.all(sheet.formulas.map((formula) => worked(formula, sheet.cells))),
    })),
  ).finally(excel.close);
}

async function command() {
  const { flags, commands } = await helpOf();
  const runs = [];
  for (const run of RUNS) {
    const { status, output } = await runOn(run);
    runs.push({ ...run, status, output });
  }
  const helps = await Promise.all(commands.map(async (name) => [name, (await helpOf(name)).flags]));
  return { flags, commands: Object.fromEntries(helps), runs };
}

const { version, ...manifest } = await packageSurface();
const folder = join(RECORDS, version);
if (existsSync(folder)) throw new Error(`Version ${version} is recorded already, and a record is never rewritten.`);

const { faults, members } = compile(PROGRAM);
if (faults.length > 0) throw new Error(faults.join("\n"));
const parts = {
  library: {
    package: manifest,
    values: Object.keys(library),
    pool: Object.keys(library.createPool()),
    members,
    program: PROGRAM.split("\n"),
  },
  terms: { terms: TERMS.map((term) => trialsOf(term, HOSTS, accepts)), largest: LARGEST },
  trades: { prices: results(TRADES, library.price), greeks: results(TRADES_WITH_GREEKS, library.greeks) },
  command: await command(),
  addin: { ...(await addinSurface()), sheets: await sheets() },
};

mkdirSync(folder, { recursive: true });
for (const [name, part] of Object.entries(parts)) {
  const filepath = join(folder, `${name}.json`);
  writeFileSync(filepath, await format(JSON.stringify(part), { ...(await resolveConfig(filepath)), filepath }));
}
console.log(`Recorded version ${version} in ${folder}`);
