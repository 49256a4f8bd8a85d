// The built add-in as Excel meets it: the manifest, and the files that it names.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { XMLParser } from "fast-xml-parser";
import { describe, expect, test } from "vitest";
import { helpFiles, helpUrl } from "../../scripts/help.mjs";
import { DEVELOPMENT_URL, hostedManifest } from "../../scripts/manifest.mjs";

const dist = new URL("../../dist/", import.meta.url);
const read = (file) => readFileSync(new URL(file, dist));
const xml = read("manifest.xml").toString();
const parser = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: "", removeNSPrefix: true });
const { OfficeApp: app } = parser.parse(xml);
const { Host: host } = app.VersionOverrides.Hosts;
const resources = Object.values(app.VersionOverrides.Resources).flatMap((kind) => Object.values(kind).flat());
const urlsOf = (text) => [...text.matchAll(/DefaultValue="(https?:[^"]*)"/g)].map(([, url]) => url);
const fileOf = (resid) => resources.find(({ id }) => id === resid).DefaultValue.replace(DEVELOPMENT_URL, "");

describe("the manifest", () => {
  test("defines exactly the resources that it uses, with ids that Office accepts", () => {
    const used = new Set([...xml.matchAll(/resid="([^"]*)"/g)].map(([, id]) => id));
    expect(resources.map(({ id }) => id).sort()).toEqual([...used].sort());
    for (const id of used) expect(id.length).toBeLessThanOrEqual(32);
  });

  test("names only files that were built", () => {
    expect(urlsOf(xml)).toHaveLength(10);
    expect(urlsOf(xml).filter((url) => !existsSync(new URL(url.replace(DEVELOPMENT_URL, ""), dist)))).toEqual([]);
  });

  test("has icons of the sizes that it states", () => {
    for (const { size, resid } of host.DesktopFormFactor.ExtensionPoint.OfficeTab.Group.Control.Icon.Image) {
      const png = read(fileOf(resid));
      expect([png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([Number(size), Number(size)]);
    }
  });

  test("runs the functions, the button and the pane on one page in a shared runtime, with no namespace", () => {
    const { Runtime: runtime } = host.Runtimes;
    const { FunctionFile: commands, ExtensionPoint: ribbon } = host.DesktopFormFactor;
    const functions = host.AllFormFactors.ExtensionPoint;
    expect(app.Requirements.Sets.Set).toEqual({ Name: "SharedRuntime", MinVersion: "1.1" });
    expect(runtime.lifetime).toBe("long");
    for (const { resid } of [
      functions.Page.SourceLocation,
      commands,
      ribbon.OfficeTab.Group.Control.Action.SourceLocation,
    ]) {
      expect(resid).toBe(runtime.resid);
    }
    expect(xml).not.toMatch(/Namespace|TaskpaneId/);
    expect(read(fileOf(runtime.resid)).toString()).toMatch(/office\.js.*functions\.js.*taskpane\.js/s);
  });

  test("moves whole to a hosting address, which must be https", () => {
    const urls = urlsOf(hostedManifest(xml, "https://example.com/r&d/$&"));
    expect(urls.filter((url) => url.startsWith("https://example.com/r&amp;d/$&amp;/"))).toHaveLength(10);
    for (const url of ["http://example.com/", "example.com", "https://example.com/?a=1", ""]) {
      expect(() => hostedManifest(xml, url)).toThrow(`but is "${url}"`);
    }
  });
});

test("functions.json offers the pricing functions, each of which reports its cell and can be cancelled", () => {
  const { functions } = JSON.parse(read("functions.json"));
  for (const name of ["SGPUT", "SGCALL", "SGPRICE", "SGCONVERGENCE"]) {
    expect(functions.find((declared) => declared.name === name).options).toEqual({
      cancelable: true,
      requiresAddress: true,
    });
  }
});

describe("help", () => {
  /** Whether an address under the add-in's names a built file, and an anchor in it. */
  function exists(address: URL) {
    const file = new URL(`.${address.pathname}`, dist);
    const anchor = decodeURIComponent(address.hash.slice(1));
    return existsSync(file) && (!anchor || readFileSync(file, "utf8").includes(` id="${anchor}"`));
  }

  test("is where the manifest and each function say", () => {
    expect(app.SupportUrl.DefaultValue).toBe(`${DEVELOPMENT_URL}help/index.html`);
    for (const { name, helpUrl } of JSON.parse(read("functions.json")).functions) {
      expect(helpUrl).toBe(`${DEVELOPMENT_URL}help/reference.html#${name.toLowerCase()}`);
      expect(exists(new URL(helpUrl)), helpUrl).toBe(true);
    }
  });

  test("has no broken link or image", () => {
    const pages = readdirSync(new URL("help/", dist), { recursive: true }).filter((file) => file.endsWith(".html"));
    expect(pages).toContain("terms.html");
    const broken = pages.flatMap((page) =>
      [
        ...read(`help/${page}`)
          .toString()
          .matchAll(/ (?:href|src)="([^"]*)"/g),
      ]
        .map(([, link]) => new URL(link, `${DEVELOPMENT_URL}help/${page}`))
        .filter((link) => link.href.startsWith(DEVELOPMENT_URL) && !exists(link))
        .map((link) => `${page}: ${link.pathname}${link.hash}`),
    );
    expect(broken).toEqual([]);
  });

  test("covers a function that the manual does not mention, at any address, and shows its text as text", () => {
    const added = {
      name: "SGNEW",
      description: "a <b> | *c*\nExample: =SGNEW(2*3*4)",
      parameters: [{ name: "x", optional: true }],
    };
    expect(helpUrl("https://example.com/sg/", added)).toBe("https://example.com/sg/help/reference.html#sgnew");
    expect(helpFiles([added])["help/reference.html"]).toMatch(
      /id="sgnew".*=SGNEW\(\[x\]\).*a &lt;b&gt; \| \*c\*.*<code>=SGNEW\(2\*3\*4\)/s,
    );
  });
});

test("the scripts and styles that a first price needs, the worker included, come to under 300 kB gzipped", () => {
  // excel-page.test.ts checks that these are fetched only for what they show.
  const isLater = (file) => file.startsWith("chunk-later-");
  const files = readdirSync(dist).filter((file) => /\.(js|css|wasm)$/.test(file) && !isLater(file));
  expect(files).toContain("functions.js");
  expect(files.reduce((sum, file) => sum + gzipSync(read(file)).length, 0)).toBeLessThan(300_000);
});

test("bundled packages are credited", () => {
  expect(read("third-party-notices.txt").toString()).toMatch(/comlink \d.*Apache-2\.0/);
});
