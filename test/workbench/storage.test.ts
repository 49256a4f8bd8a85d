import "fake-indexeddb/auto";
import { readFileSync } from "node:fs";
import { IDBFactory } from "fake-indexeddb";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Autosave } from "../../workbench/storage/autosave.js";
import { decode, encode } from "../../workbench/storage/format.js";
import { parked, Shelf } from "../../workbench/storage/shelf.js";

const VERSION_1 = JSON.parse(readFileSync(new URL("../fixtures/workbench/version-1.json", import.meta.url), "utf8"));
const workbook = (v) => ({
  name: "Book",
  sheetOrder: ["a"],
  sheets: { a: { name: "A", cellData: { 0: { 0: { v } } } } },
});

let shelf;
beforeEach(async () => {
  // As in a browser, the keys are the object's own properties.
  const items = Object.create({
    getItem: (key) => items[key] ?? null,
    setItem: (key, value) => void (items[key] = value),
    removeItem: (key) => void delete items[key],
  });
  vi.stubGlobal("localStorage", items);
  vi.stubGlobal("indexedDB", new IDBFactory());
  shelf = await Shelf.open();
});
afterEach(() => vi.restoreAllMocks());

/** A tab with a workbook of one cell. */
function tab(from?, on = shelf) {
  let value;
  const autosave = new Autosave({ shelf: on, name: "Book", from, snapshot: () => workbook(value), onChange() {} });
  function type(typed) {
    value = typed;
    autosave.changed();
    autosave.stop();
    return autosave;
  }
  return { autosave, type };
}

async function shelved() {
  const stored = await Promise.all((await shelf.list()).map(({ id }) => shelf.read(id)));
  return Object.fromEntries(stored.map(({ header, text }) => [header.name, decode(text).sheets.a.cellData[0][0].v]));
}

test("a workbook stored in version 1 opens", () => {
  const { sheets, sheetOrder } = decode(VERSION_1.text);
  expect(sheets[sheetOrder[0]].cellData[6][1].f).toBe("=SGPUT(Spot,1,B3,0.5,B4,B5)");
});

test("newer and damaged workbooks are refused, each by its cause", () => {
  const text = encode(workbook(1));
  expect(() => decode(text.replace('"version":1', '"version":2'))).toThrow("newer release");
  for (const damaged of [
    text.slice(0, -9),
    text.replace('["a"]', '["b"]'),
    text.replace('{"v":1}', "7"),
    "null",
    undefined,
  ]) {
    expect(() => decode(damaged)).toThrow("damaged");
  }
});

test("a tab's changes replace its earlier ones, also when writes overlap", async () => {
  const { autosave, type } = tab();
  expect(autosave.state).toBe("untouched");
  await Promise.all([type(1).flush(), type(2).flush()]);
  expect([autosave.state, await shelved()]).toEqual(["kept", { Book: 2 }]);
});

test("of two tabs that change one workbook, the later keeps a copy and stays with it", async () => {
  const first = tab();
  await first.type(1).flush();
  const second = tab((await shelf.list())[0]);
  await second.type(2).flush();
  expect(first.autosave.isBehind((await shelf.list())[0])).toBe(true);
  await Promise.all([first.type(3).flush(), first.type(4).flush()]);
  await first.type(5).flush();
  await second.type(6).flush();
  expect(await shelved()).toEqual({ Book: 6, "Book (copy)": 5 });
});

test("a closing page parks its draft, which can be written twice and never undoes a later change", async () => {
  const { type } = tab();
  expect(type(1).keepAtOnce()).toBe(true);
  const [draft] = parked();
  await shelf.write(draft);
  expect(await shelved()).toEqual({ Book: 1 });
  await type(2).flush();
  await shelf.write(draft);
  expect([parked(), await shelved()]).toEqual([[], { Book: 2 }]);
});

test("full storage is reported, keeps the last good workbook, and is tried again", async () => {
  const { autosave, type } = tab();
  await type(1).flush();
  const put = vi.spyOn(IDBObjectStore.prototype, "put").mockImplementation(() => {
    throw new DOMException("", "QuotaExceededError");
  });
  await type(2).flush();
  expect([autosave.state, autosave.hasChanges, await shelved()]).toEqual(["full", true, { Book: 1 }]);
  put.mockRestore();
  await autosave.flush();
  expect([autosave.state, await shelved()]).toEqual(["kept", { Book: 2 }]);
});

test("without storage, a closing page knows that it would lose changes", () => {
  const { autosave, type } = tab(undefined, null);
  expect([autosave.state, autosave.keepAtOnce(), type(1).keepAtOnce()]).toEqual(["unavailable", true, false]);
});
