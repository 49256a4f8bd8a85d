// What a term means, for a cell of a term sheet.
import { bareName } from "../../src/cells/sheet.js";
import { listOr } from "../../src/errors.js";
import { findTerm } from "../../src/terms/names.js";
import type { Term } from "../../src/terms/terms.js";
import { areaFrom, cellAt } from "../sheet/address.js";
import type { Cell, Workbook } from "../workbook.js";
import { inWords, spellingOf } from "../words.js";

/** How far to the left of a cell its name is looked for. */
const MOST_COLUMNS = 32;

/** The term that the cell names, or that begins the run of filled cells which leads up to it. */
export async function termAt(workbook: Workbook, { address }: Cell): Promise<Term | undefined> {
  const cell = cellAt(address);
  const reach = Math.min(cell.column, MOST_COLUMNS);
  const [row] = (await workbook.read(areaFrom(cell, 0, -reach, 1, reach + 1))).values;
  const run = row.slice(row.slice(0, -1).lastIndexOf(null) + 1);
  const terms = run.map((value) => (typeof value === "string" ? findTerm(bareName(value.trim())) : undefined));
  // A book has a term at the head of each column. But a choice may be called as a term is.
  const first = terms.find(Boolean);
  return first?.shape === "choice" && terms.at(-2) === first && terms.length === 2 ? first : (terms.at(-1) ?? first);
}

export function TermHelp({ term }: { term: Term }) {
  const choices = term.shape === "choice" && term.choices.map(({ value }) => spellingOf(value));
  return (
    <div class="card">
      <h2>{term.label}</h2>
      <p>{inWords(term.help)}</p>
      {choices && <p class="hint">Type {listOr(choices)}.</p>}
      {term.default && <p class="hint">If left out: {inWords(term.default)}.</p>}
    </div>
  );
}
