// The help pages in dist/help/: all of docs/, and a reference made from functions.json.
import { readdirSync, readFileSync } from "node:fs";
import { posix, resolve } from "node:path";
import { Marked } from "marked";
import { gfmHeadingId } from "marked-gfm-heading-id";

const docs = resolve(import.meta.dirname, "../docs");
const escape = (text) => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
/** Text that Markdown is to show as it is. */
const literal = (text = "") => text.replace(/[\\`*_[\]<>|&#~]/g, "\\$&").replace(/\s+/g, " ");
const titleOf = (markdown) => /^# (.*)/m.exec(markdown)?.[1] ?? "Help";

/** Every function has a section in the reference, so this address exists for a new one too. */
export function helpUrl(url, { name }) {
  return `${url}help/reference.html#${name.toLowerCase()}`;
}

/** Where a file of docs/ goes in help/. The manual is at the top, where the manifest and the functions point. */
const placeOf = (file) =>
  file
    .replace(/^manual\//, "")
    .replace(/README\.md$/, "index.md")
    .replace(/\.md$/, ".html");

/** The address of one file of docs/ on the help page of another. */
const between = (from, to) => posix.relative(posix.dirname(`/help/${placeOf(from)}`), posix.join("/help", placeOf(to)));

function relink(file, href) {
  if (/^([a-z]+:|#)/i.test(href)) return href;
  const [path, anchor] = href.split("#");
  return between(file, posix.join(posix.dirname(file), path)) + (anchor ? `#${anchor}` : "");
}

const NAVIGATION = [
  ["Manual", "manual/README.md"],
  ["Functions", "manual/reference.md"],
  ["Terms", "manual/terms.md"],
  ["Methods", "methods/README.md"],
];

function page(file, markdown) {
  const walkTokens = (token) => void (token.href &&= relink(file, token.href));
  const to = (target) => between(file, target);
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escape(titleOf(markdown))} · sgpricer help</title>
<link rel="icon" href="${to("../assets/icon-32.png")}">
<link rel="stylesheet" href="${to("../assets/help.css")}">
<nav>
<a href="${to("manual/README.md")}"><img src="${to("../assets/icon-64.png")}" alt="" width="20" height="20">sgpricer</a>
${NAVIGATION.map(([label, target]) => `<a href="${to(target)}">${label}</a>`).join("\n")}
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
  const links = [...pages.map(([file, markdown]) => `[${titleOf(markdown)}](../${file})`), "[Terms](terms.md)"];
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
  const files = readdirSync(docs, { recursive: true }).map((file) => file.replaceAll("\\", "/"));
  const read = (ending, encoding) =>
    files.filter((file) => file.endsWith(ending)).map((file) => [file, readFileSync(resolve(docs, file), encoding)]);
  const written = read(".md", "utf8");
  const sorted = functions.toSorted((a, b) => a.name.localeCompare(b.name));
  const contents = sorted.map(({ name }) => `[${name}](#${name.toLowerCase()})`).join(" · ");
  const reference = ["# Function reference", contents, ...sorted.map((each) => section(each, written))].join("\n\n");
  const pages = [...written, ["manual/reference.md", reference]].map(([file, text]) => [file, page(file, text)]);
  return Object.fromEntries([...pages, ...read(".png")].map(([file, contents]) => [`help/${placeOf(file)}`, contents]));
}
