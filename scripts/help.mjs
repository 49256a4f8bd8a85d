// The help pages in dist/help/: the README and the manual, and a reference made from functions.json.
import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { Marked } from "marked";
import { gfmHeadingId } from "marked-gfm-heading-id";

const root = resolve(import.meta.dirname, "..");
const read = (file) => readFileSync(resolve(root, file), "utf8");
const escape = (text) => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
/** Text that Markdown is to show as it is. */
const literal = (text = "") => text.replace(/[\\`*_[\]<>|&#~]/g, "\\$&").replace(/\s+/g, " ");
const titleOf = (markdown) => /^# (.*)/m.exec(markdown)?.[1] ?? "Help";

/** Every function has a section in the reference, so this address exists for a new one too. */
export function helpUrl(url, { name }) {
  return `${url}help/reference.html#${name.toLowerCase()}`;
}

/** A link of the repository as a link among the help pages. */
function relink(href) {
  if (/^([a-z]+:|#)/i.test(href)) return href;
  const path = href.replace(/^(docs\/|\.\.\/)/, "").replace(/^README\.md/, "index.md");
  return path === "LICENSE" ? "../LICENSE.txt" : path.replace(/\.md(?=#|$)/, ".html");
}

function page(markdown) {
  const walkTokens = (token) => void (token.href &&= relink(token.href));
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escape(titleOf(markdown))} · sgpricer help</title>
<link rel="icon" href="../assets/icon-32.png">
<link rel="stylesheet" href="../assets/help.css">
<nav>
<a href="index.html"><img src="../assets/icon-64.png" alt="" width="20" height="20">sgpricer</a>
<a href="index.html#manual">Manual</a>
<a href="reference.html">Functions</a>
<a href="terms.html">Terms</a>
</nav>
<main>
${new Marked(gfmHeadingId(), { walkTokens }).parse(markdown)}</main>
</html>
`;
}

function section({ name, description, parameters }, manual) {
  const spelt = parameters.map((each) =>
    each.repeating ? `${each.name}…` : each.optional ? `[${each.name}]` : each.name,
  );
  const [meaning, example] = (description ?? "").split(/\s*Example: /);
  const rows = parameters.map((each) => `| \`${each.name}\` | ${literal(each.description)} |\n`);
  // The manual introduces a function in a table, by its signature.
  const pages = manual.filter(([, markdown]) => new RegExp(`^\\| \`${name}\\(`, "m").test(markdown));
  const links = [...pages.map(([file, markdown]) => `[${titleOf(markdown)}](${file})`), "[Terms](terms.md)"];
  return [
    `## ${name}`,
    `    =${name}(${spelt.join(", ")})`,
    literal(meaning),
    example ? `For example:\n\n    ${example}` : "",
    rows.length > 0 ? `| Argument | Meaning |\n| - | - |\n${rows.join("")}` : "",
    `See also: ${links.join(", ")}.`,
  ].join("\n\n");
}

/** The contents of each file, by its path in dist/. */
export function helpFiles(functions) {
  const manual = readdirSync(resolve(root, "docs"))
    .filter((file) => file.endsWith(".md"))
    .map((file) => [file, read(`docs/${file}`)]);
  const sorted = functions.toSorted((a, b) => a.name.localeCompare(b.name));
  const contents = sorted.map(({ name }) => `[${name}](#${name.toLowerCase()})`).join(" · ");
  const reference = ["# Function reference", contents, ...sorted.map((each) => section(each, manual))].join("\n\n");
  const pages = [...manual, ["index.md", read("README.md")], ["reference.md", reference]];
  const images = readdirSync(resolve(root, "docs/images"));
  return Object.fromEntries([
    ...pages.map(([file, markdown]) => [`help/${relink(file)}`, page(markdown)]),
    ...images.map((file) => [`help/images/${file}`, readFileSync(resolve(root, "docs/images", file))]),
  ]);
}
