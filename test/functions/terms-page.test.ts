// docs/manual/terms.md is this test's snapshot. After changing the table of terms, run `npx vitest run terms-page -u`.
import { format } from "prettier";
import { expect, it } from "vitest";
import { listOr } from "../../src/errors.js";
import { TERMS } from "../../src/terms/terms.js";
import { describeRange } from "../../src/terms/values.js";

const GROUPS = { contract: "Contract", market: "Market", accuracy: "Accuracy" };
const SHAPES = {
  number: "a number",
  list: "a list of numbers",
  perAsset: "per asset",
  matrix: "a matrix",
  table: "a table of times and numbers",
  pairwise: "a matrix or one number",
};

const MODELS = TERMS.find(({ name }) => name === "model").choices.map(({ value }) => value);

const code = (text) => `\`${text}\``;

function values(term) {
  if (term.shape === "choice") {
    return listOr(term.choices.map(({ value, aliases }) => code(value) + (aliases ? ` (${aliases.join(", ")})` : "")));
  }
  if (term.shape === "names") return "a name for each asset";
  if (term.unit === "date") return "a date";
  if (term.unit === "years")
    return term.shape === "list" ? `times; up to ${term.maxLength} entries` : "a time, within 100 years";
  const length = term.maxLength ? `; up to ${term.maxLength} entries` : "";
  const range = describeRange(term.range).replace(/^from -1e15 to 1e15$| and at most 1e15$/, "");
  return `${[SHAPES[term.shape], range].filter(Boolean).join(", ")}${length}`.replace("a number, a whole", "a whole");
}

function meaning({ help, models, onlyWith, orWith, replaces }) {
  const only = (term, choices) => `For ${code(term)} ${listOr(choices.map(code))}.`;
  const barred = MODELS.filter((model) => !models?.includes(model));
  const notes = [
    models && (barred.length <= 2 ? `Not for ${listOr(barred.map(code))}.` : only("model", models)),
    onlyWith && only(onlyWith.term, onlyWith.values),
    orWith && only(orWith.term, orWith.values).replace("For", "Or for"),
    replaces && `Replaces ${replaces.map(code).join(" and ")}.`,
  ];
  return [help, ...notes.filter(Boolean)].join(" ");
}

function row(term) {
  const fallback = term.required ? "required" : (term.default ?? "");
  const cells = [code(term.name), meaning(term), values(term), fallback, term.aliases.join(", ")];
  return `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
}

function section([group, title]) {
  const rows = TERMS.filter((term) => term.group === group).map(row);
  return [`## ${title}`, "", "| Term | Meaning | Values | Default | Also called |", "|-|-|-|-|-|", ...rows].join("\n");
}

const INTRODUCTION = `<!-- Generated from src/terms/terms.ts by \`npx vitest run terms-page -u\`. -->

# Terms

These terms describe a trade, in [cells](trades.md) and in the [library](library.md) alike. Names and choices ignore
case, spaces, hyphens and underscores. "Per asset" means one number for each spot, or one number for all. No amount may pass 1e15.`;

it("docs/manual/terms.md lists the table of terms as it is now", async () => {
  expect(Object.keys(GROUPS)).toEqual(expect.arrayContaining(TERMS.map((term) => term.group)));
  const page = [INTRODUCTION, ...Object.entries(GROUPS).map(section)].join("\n\n");
  await expect(await format(page, { parser: "markdown" })).toMatchFileSnapshot("../../docs/manual/terms.md");
});
