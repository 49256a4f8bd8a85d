// Runs the example that ends a function's description, as Excel would read it.
import { splitCall } from "../../taskpane/formula.js";
import { bindArguments } from "../../workbench/arguments.js";

/** What the ranges that examples refer to hold. An example on another range needs one here. */
const RANGES = {
  "Prices!A1:C253": [
    ["Date", "AAA", "BBB"],
    ...Array.from({ length: 252 }, (_, k) => [46_000 + k, 100 + Math.sin(k), 50 + Math.cos(k * k)]),
  ],
};

/** An array constant takes no % sign. */
function constant(text, isInArray = false) {
  if (text.startsWith('"')) return text.slice(1, -1);
  const value = text.endsWith("%") && !isInArray ? text.slice(0, -1) / 100 : Number(text);
  if (Number.isNaN(value)) throw new Error(`${text} is no constant, and no range of function-examples.ts.`);
  return value;
}

function argument(text) {
  if (text === "") return undefined;
  if (!text.startsWith("{")) return RANGES[text] ?? [[constant(text)]];
  const rows = text.slice(1, -1).split(";");
  return rows.map((row) => row.split(",").map((entry) => constant(entry.trim(), true)));
}

export function runExample(excel, { id, description, parameters }) {
  const [, example] = description.split("Example: ");
  if (!example?.startsWith(`=${id}(`)) throw new Error(`${id}: its description must end in "Example: =${id}(…)".`);
  const [[args]] = bindArguments(
    parameters,
    splitCall(example).args.map((text) => argument(text.trim())),
  );
  return excel.call(id, ...args);
}
