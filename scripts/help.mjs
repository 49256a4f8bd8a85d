// The help pages in dist/help/: all of docs/, and a reference made from functions.json.
import { readdirSync, readFileSync } from "node:fs";
import { posix, resolve } from "node:path";
import { Marked, Renderer } from "marked";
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

/** A table of cells: column letters above it, row numbers beside it, and its sheet's name in the corner. */
export const isSheet = ({ header, rows }) => header[1]?.text === "A" && rows[0][0].text === "1";

/** A sheet looks like one, and its cells can be copied without their letters and numbers. */
function table(token) {
  const html = Renderer.prototype.table.call(this, token);
  if (!isSheet(token)) return token.header.some(({ text }) => text) ? html : html.replace(/<thead>.*<\/thead>/s, "");
  const lines = token.rows.map(([, ...cells]) => cells.map(({ text }) => text).join("\t"));
  const copy = "navigator.clipboard.writeText(this.value).then(() => (this.textContent = 'Copied'))";
  const button = `<button value="${escape(lines.join("\n"))}" onclick="${copy}">Copy the cells</button>`;
  return `<figure class="sheet">\n${html}${button}\n</figure>\n`;
}

/** What a formula shows follows an arrow, and is left out of a copy. */
function code(token) {
  return Renderer.prototype.code.call(this, token).replace(/ +→ .*/g, '<span class="shows">$&</span>');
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
${new Marked(gfmHeadingId(), { walkTokens, renderer: { code, table } }).parse(markdown)}</main>
</html>
`;
}

function section({ name, description, parameters }, list) {
  const spelt = parameters.map((each) =>
    each.repeating ? `${each.name}…` : each.optional ? `[${each.name}]` : each.name,
  );
  const [meaning, example] = (description ?? "").split(/\s*Example: /);
  const rows = parameters.map((each) => `| \`${each.name}\` | ${literal(each.description)} |\n`);
  // The manual's list of functions links each signature to the page that explains it.
  const [, explained] = new RegExp(`\\[\`${name}\\([^\`]*\`]\\(([^)]*)\\)`).exec(list) ?? [];
  const links = [...(explained ? [`[the manual](${explained})`] : []), "[Terms](terms.md)"];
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
  const [, list] = written.find(([file]) => file === "manual/functions.md");
  const sorted = functions.toSorted((a, b) => a.name.localeCompare(b.name));
  const contents = sorted.map(({ name }) => `[${name}](#${name.toLowerCase()})`).join(" · ");
  const reference = ["# Function reference", contents, ...sorted.map((each) => section(each, list))].join("\n\n");
  const pages = [...written, ["manual/reference.md", reference]].map(([file, text]) => [file, page(file, text)]);
  return Object.fromEntries([...pages, ...read(".png")].map(([file, contents]) => [`help/${placeOf(file)}`, contents]));
}
