// Excel for Mac runs the add-in in the system's Safari engine, which may be as old as 15.4. This looks through the built
// scripts, their dependencies included, for what came later. The minifier has already rewritten all syntax from after
// 2022, and turned a regular expression with a newer flag into a call.
import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { DIST } from "../support/excel-side.mjs";

const METHODS = [
  ...["toSorted", "toReversed", "toSpliced", "isWellFormed", "toWellFormed", "transferToFixedLength"],
  ...["symmetricDifference", "isSubsetOf", "isSupersetOf", "isDisjointFrom", "checkVisibility", "showPopover"],
];
const STATICS = {
  AbortSignal: "any|timeout",
  Array: "fromAsync",
  Iterator: "from",
  Map: "groupBy",
  Object: "groupBy",
  Promise: "withResolvers|try",
  RegExp: "escape",
  URL: "canParse|parse",
};
const GLOBALS = ["CompressionStream", "DecompressionStream", "OffscreenCanvas", "Float16Array", "requestIdleCallback"];

const TOO_NEW = [
  // Lookbehind, a class's static block, and the flag v.
  String.raw`\(\?<[=!]`,
  String.raw`\bstatic\s*\{`,
  String.raw`RegExp\(.{0,500}?,\s*"[dgimsy]*v[dgimsy]*"\)`,
  String.raw`\.(${METHODS.join("|")})\(`,
  String.raw`\b(${GLOBALS.join("|")})\(`,
  ...Object.entries(STATICS).map(([owner, names]) => String.raw`\b${owner}\.(${names})\(`),
];

function findings(code) {
  return Array.from(code.matchAll(new RegExp(TOO_NEW.join("|"), "g")), ({ index }) => code.slice(index, index + 60));
}

it.each([
  "/(?<!a)b/",
  'new RegExp("(?<=a)b")',
  "new RegExp(`${a}(?<=a)`)",
  'new RegExp("a", "gv")',
  "class A { static {} }",
  "a.toSorted()",
  "AbortSignal.timeout(1)",
  "new CompressionStream(a)",
])("finds %s", (code) => expect(findings(code)).not.toEqual([]));

it("the add-in's scripts use nothing that Safari 15.4 lacks", () => {
  const files = readdirSync(DIST).filter((file) => file.endsWith(".js"));
  expect(files).toContain("taskpane.js");
  expect(files.flatMap((file) => findings(readFileSync(new URL(file, DIST), "utf8")))).toEqual([]);
});
