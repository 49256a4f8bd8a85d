// Links are checked here on the pages as the build writes them, and in test/e2e/addin.test.ts on the build itself.
import { existsSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";
import { helpFiles } from "../../scripts/help.mjs";

const root = new URL("../../", import.meta.url);
const files = helpFiles([]);
const pages = Object.keys(files).filter((file) => file.endsWith(".html"));

/** The help files and assets that a page links to, each with its anchor. */
const linksOf = (page) =>
  [...files[page].matchAll(/ (?:href|src)="(?![a-z]+:)([^"#]*)#?([^"]*)"/g)].map(([, path, anchor]) => [
    path ? posix.join(posix.dirname(page), path) : page,
    decodeURIComponent(anchor),
  ]);

const holds = (file, anchor) => file in files && (!anchor || files[file].includes(` id="${anchor}"`));

test.each(pages)("%s has no broken link or image", (page) => {
  const isAsset = (file) => file.startsWith("assets/") && existsSync(new URL(file, root));
  expect(linksOf(page).filter(([file, anchor]) => !isAsset(file) && !holds(file, anchor))).toEqual([]);
});

test("the README has no broken link or image", () => {
  const links = [...readFileSync(new URL("README.md", root), "utf8").matchAll(/]\((?![a-z]+:)([^)#]+)#?([^)]*)\)/g)];
  const pageOf = (path) => path.replace(/^docs\/(manual\/)?/, "help/").replace(/\.md$/, ".html");
  const broken = links.filter(
    ([, path, anchor]) => !existsSync(new URL(path, root)) || (anchor && !holds(pageOf(path), anchor)),
  );
  expect(links.length).toBeGreaterThan(5);
  expect(broken.map(([link]) => link)).toEqual([]);
});

test("a function's reference leads to the page that explains it", () => {
  const reference = helpFiles([{ name: "SGSTRESS", parameters: [] }])["help/reference.html"];
  expect(reference).toContain('<a href="books.html#stress-tests">');
});

test("the addresses that the manifest, the functions and the workbench give out are pages", () => {
  expect(pages).toEqual(expect.arrayContaining(["help/index.html", "help/reference.html", "help/workbench.html"]));
});
