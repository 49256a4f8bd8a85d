import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { serve } from "../../src/cli/serve.js";

const folder = mkdtempSync(join(tmpdir(), "sgpricer-serve-"));
const root = join(folder, "dist");
const BUILT = "https://example.com/help/sg/";
let server;

beforeAll(async () => {
  mkdirSync(root);
  mkdirSync(`${root}-old`);
  writeFileSync(join(root, "index.html"), "home");
  writeFileSync(join(root, "functions.json"), `{"helpUrl":"${BUILT}help/reference.html#sgput"}`);
  writeFileSync(join(root, "manifest.xml"), `<a b="${BUILT}taskpane.html" c="${BUILT}help/index.html"/>`);
  writeFileSync(join(folder, "book.csv"), "private");
  writeFileSync(join(`${root}-old`, "book.csv"), "private");
  server = await serve({ root });
});

afterAll(async () => {
  await server.close();
  rmSync(folder, { recursive: true });
});

test("serves the built files on loopback", async () => {
  expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect(await (await fetch(server.url)).text()).toBe("home");
});

test("links to help lead to this server, whatever address the build was given", async () => {
  const text = async (path) => (await fetch(server.url + path)).text();
  expect(await text("functions.json?v=1")).toBe(`{"helpUrl":"${server.url}help/reference.html#sgput"}`);
  expect(await text("manifest.xml")).toBe(`<a b="${server.url}taskpane.html" c="${server.url}help/index.html"/>`);
});

test("only functions.json may be read from another origin", async () => {
  const allowed = async (path) => (await fetch(server.url + path)).headers.get("access-control-allow-origin");
  expect(await allowed("functions.json?v=1")).toBe("*");
  expect(await allowed("index.html")).toBeNull();
});

test.each(["/../book.csv", "/%2e%2e/book.csv", "/..%2fbook.csv", "/../dist-old/book.csv", "/%", "/missing"])(
  "%s is not found",
  async (path) => {
    // fetch would tidy the path before sending it.
    const [response] = await once(get(server.url, { path }), "response");
    expect(response.resume().statusCode).toBe(404);
  },
);

test("refuses to write", async () => {
  expect((await fetch(server.url, { method: "PUT", body: "x" })).status).toBe(405);
});

test("names a port that is bad or taken", async () => {
  const port = Number(new URL(server.url).port);
  await expect(serve({ root, port })).rejects.toThrow(`port: ${port} is in use`);
  await expect(serve({ root, port: 70000 })).rejects.toThrow("from 0 to 65535, but is 70000");
});
