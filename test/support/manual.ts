// Finds the sheets and formulas in the Markdown of the README and the manual, and evaluates them as Excel would.
//
// A sheet is a table with letters above and row numbers beside it, and its name in the corner. Named sheets serve every
// page. A formula is in code, and may be followed by "→" and what its cell shows. A table straight after a block of
// formulas is the top left of what the last one spills, in which "…" stands for any value. A `console` block is
// a session at the command line, in which `cat` shows a file, and a named sheet is a CSV file.
import { readdirSync, readFileSync } from "node:fs";
import { parse, parseA1Ref, tokenize } from "@borgar/fx";
import { lexer, walkTokens } from "marked";
import { isSheet } from "../../scripts/help.mjs";
import { bindArguments } from "../../workbench/arguments.js";

const root = new URL("../../", import.meta.url);
const PAGES = ["README.md", ...readdirSync(new URL("docs/manual/", root)).map((file) => `docs/manual/${file}`)];

const serial = (year, month, day) => Date.UTC(year, month - 1, day) / 86_400_000 + 25_569;
const NUMBER = /^[-−]?[\d,]*\d(?:\.(\d+))?(%?)$/;

/** What a cell holds once this is typed into it, and the unit of its last digit. A blank is undefined. */
function typed(text) {
  if (/^\d+ [A-Z][a-z]{2} \d{4}$/.test(text)) return [Date.parse(`${text} UTC`) / 86_400_000 + 25_569, 0];
  const [isNumber, decimals = "", percent] = NUMBER.exec(text) ?? [];
  if (!isNumber) return [text || undefined];
  const scale = percent ? 100 : 1;
  // An amount such as 117,300 is rounded to tens or hundreds.
  const places = decimals.length || -(/,\d+?(0{0,2})$/.exec(text)?.[1].length ?? 0);
  return [parseFloat(text.replace("−", "-").replaceAll(",", "")) / scale, 10 ** -places / scale];
}

/** Whether a result is what the page prints. Its last digit may be one out, as a price may move within its error bar. */
export function agrees(result, text) {
  const [value = "", unit] = typed(text);
  if (text === "…") return true;
  return typeof value === "number" && typeof result === "number" ? Math.abs(result - value) <= unit : result === text;
}

const mapped = (grid, change) => grid.map((row) => row.map(change));
const textOf = (row) => row.map(({ text }) => text);

function readPage(page) {
  const [sheets, formulas] = [[], []];
  const blocks = lexer(readFileSync(new URL(page, root), "utf8"));
  const isFormulas = (token) => token?.type === "code" && token.text.startsWith("=");
  let previous;
  walkTokens(blocks, (token) => {
    if (token.type === "codespan" && /^=SG\w+\(/.test(token.text)) formulas.push({ page, formula: token.text });
    if (isFormulas(token)) {
      for (const [formula, shows] of token.text.split(/\n(?==)/).map((line) => line.split("→"))) {
        formulas.push({ page, formula: formula.replace(/\s+/g, " ").trim(), shown: shows && [[shows.trim()]] });
      }
    } else if (token.type === "table" && isSheet(token)) {
      const texts = token.rows.map((row) => textOf(row).slice(1));
      sheets.push({ page, name: token.header[0].text, texts, rows: mapped(texts, (cell) => typed(cell)[0]) });
    } else if (token.type === "table" && isFormulas(previous)) {
      const [header, ...rows] = [token.header, ...token.rows].map(textOf);
      formulas.at(-1).shown = header.some(Boolean) ? [header, ...rows] : rows;
    }
    if (token.type !== "space") previous = token;
  });
  const inLanguage = (name) => blocks.filter(({ lang }) => lang === name).map(({ text }) => text);
  return { sheets, formulas, programs: inLanguage("js"), sessions: inLanguage("console") };
}

const pages = PAGES.map(readPage);
export const [SHEETS, FORMULAS, PROGRAMS, SESSIONS] = ["sheets", "formulas", "programs", "sessions"].map((key) =>
  pages.flatMap((page) => page[key]),
);

/** A range must lie within what its sheet shows, so that no example rests on cells that the reader cannot see. */
function range(reference, blank) {
  const { context = [], range: { top, left, bottom, right } } = parseA1Ref(reference); // prettier-ignore
  const { rows } = SHEETS.find(({ name }) => name === context[0]) ?? {};
  if (!rows || bottom >= rows.length || right >= rows[0].length) throw new Error(`No sheet shows ${reference}.`);
  return rows.slice(top, bottom + 1).map((row) => row.slice(left, right + 1).map((cell) => cell ?? blank));
}

/** Every argument of a worksheet function is a range, and `terms` and `options` repeat. */
function call(implementation, given) {
  const names = /\(([^)]*)\)/.exec(String(implementation))[1].match(/\w+/g).slice(0, -1);
  const repeats = (name) => name === "terms" || name === "options";
  const parameters = names.map((name) => ({ dimensionality: "matrix", optional: true, repeating: repeats(name) }));
  const [[args]] = bindArguments(parameters, given);
  return implementation(...args, {});
}

/**
 * The cells that a formula fills.
 * @param functions the worksheet functions, by the names that their modules export
 * @param blank what the host passes for a blank cell
 */
export function evaluate(formula, functions, blank) {
  async function value(node) {
    if (node === null) return undefined;
    if (node.type === "Literal") return [[node.value]];
    if (node.type === "ArrayExpression") return mapped(node.elements, (element) => element.value);
    if (node.type === "ReferenceIdentifier") return range(node.value, blank);
    const given = await Promise.all(node.arguments.map(value));
    if (node.operator === "%") return mapped(given[0], (cell) => cell / 100);
    if (node.operator === "+") return mapped(given[0], (cell) => cell + given[1][0][0]);
    if (node.callee?.name === "DATE") return [[serial(...given.flat(2))]];
    const name = Object.keys(functions).find((key) => key.toUpperCase() === node.callee?.name);
    if (!name) throw new Error(`test/support/manual.ts cannot evaluate ${node.callee?.name ?? node.operator}.`);
    const result = await call(functions[name], given);
    return typeof result === "number" ? [[result]] : [...result];
  }
  return value(parse(tokenize(formula)));
}
