// desk.xlsx was written by XlsxWriter, which follows Excel's own output, and given a shared formula as Excel writes it.
import { readFileSync } from "node:fs";
import { ZipArchive } from "@borgar/zip";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { conventionsOf } from "../../workbench/entry/conventions.js";
import { valueOf } from "../../workbench/files/file.js";
import { readFile, writeFile } from "../../workbench/files/index.js";
import { exportFormula, importFormula } from "../../workbench/files/xlsx-formulas.js";
import { namesOf, snapshotOf, styleAt } from "../../workbench/snapshot.js";

const DESK = readFileSync(new URL("../fixtures/workbench/desk.xlsx", import.meta.url));
const MARCH_6_2027 = 46452;
const hasFunction = (name) => name !== "BDP" && name.length > 1;

async function open(contents, name = "a.csv", locale = "en-US") {
  const opened = await readFile(new File([contents], name), conventionsOf(locale), hasFunction);
  const sheets = opened.snapshot.sheetOrder.map((id) => opened.snapshot.sheets[id]);
  const row = (i, sheet = 0) => Object.values(sheets[sheet].cellData[i] ?? {}).map((cell) => cell.f ?? valueOf(cell));
  return { ...opened, sheets, row };
}

async function edited(bytes, file, edit) {
  const zip = new ZipArchive(new Uint8Array(bytes).buffer);
  await zip.write(file, edit(await zip.readText(file)));
  return zip.toArrayBuffer();
}

const save = async (kind, snapshot, spills = {}) => (await writeFile(kind, "a", { snapshot, spills })).contents;
const oneRow = (cells) => snapshotOf("a", [{ name: "A", cellData: { 0: { ...cells } } }]);

describe("an .xlsx file", () => {
  function expectDesk({ snapshot, sheets, row }) {
    expect(sheets.map(({ name }) => name)).toEqual(["Trade", "Bob's data"]);
    expect(row(5)).toEqual(["Expiry", MARCH_6_2027, 0.5]);
    expect(row(6)).toEqual(["Put", "=SGPUT(Spot,1,B3,0.5,B4,B5)"]);
    expect(row(7).filter(Boolean)).toEqual(["Spill", "=SEQUENCE(1,3)*B3"]);
    expect(row(8)).toEqual(["Its sum", "=SUM(Trade!$B$8:$D$8)"]);
    expect(row(10)).toEqual(["Vendor", 231.5]);
    expect(row(11)).toEqual(["Text", "=1+1", "00700", "3/6/2027", true]);
    expect(sheets[0].cellData[11][1].f).toBeUndefined();
    expect(row(12)).toEqual(["Let", "=LET(x,B2,x*2)"]);
    expect(row(3, 1)).toEqual([3, 12, "='Bob''s data'!B4*2", "=B4+$A$2"]);
    expect(namesOf(snapshot)).toEqual([{ name: "Spot", formula: "Trade!$B$2" }]);
    const style = (i, j) => styleAt(snapshot, sheets[0], i, j);
    expect(style(0, 0)).toMatchObject({
      bl: 1,
      ht: 3,
      bg: { rgb: "#ddebf7" },
      cl: { rgb: "#1f4e78" },
      bd: { b: { s: 1 } },
    });
    expect([style(3, 1).n.pattern, style(5, 1).n.pattern]).toEqual(["0.0%", "d mmm yyyy"]);
    // Excel shows 24 characters in 173 pixels.
    expect(sheets[0]).toMatchObject({ columnData: { 0: { w: 173 }, 7: { hd: 1 } }, freeze: { ySplit: 1 } });
    expect(sheets[0].mergeData).toEqual([{ startRow: 16, endRow: 16, startColumn: 0, endColumn: 2 }]);
  }

  test("opens, with a note on all that could not be carried, and is the same once saved and opened again", async () => {
    const desk = await open(DESK, "desk.xlsx");
    expectDesk(desk);
    expect(desk.notes.join("\n")).toMatch(
      /BDP.*Trade!B11.*ranges: Trade!B9.*Array.*B10.*1904.*charts.*comments.*conditional/s,
    );
    const again = await open(await save("xlsx", desk.snapshot), "desk.xlsx");
    expectDesk(again);
    expect(again.notes).toEqual([]);
  });

  test("counts from 1904 in LibreOffice's spelling too", async () => {
    const bytes = await edited(DESK, "xl/workbook.xml", (xml) => xml.replace('date1904="1"', 'date1904="true"'));
    expect((await open(bytes, "a.xlsx")).row(5)[1]).toBe(MARCH_6_2027);
  });

  test("holds a spill as a dynamic array with its values, and no value for a price that is not in", async () => {
    const snapshot = oneRow([{ f: "=SGPCA(1)", v: 1 }, { v: 2 }, { f: "=SGPRICE(1)", v: "#GETTING_DATA" }]);
    const spills = { sheet1: [{ startRow: 0, endRow: 0, startColumn: 0, endColumn: 1 }] };
    const { contents, notes } = await writeFile("xlsx", "a", { snapshot, spills });
    const xml = await new ZipArchive(new Uint8Array(contents).buffer).readText("xl/worksheets/sheet1.xml");
    expect(xml).toMatch(
      /cm="1"><f t="array" ref="A1:B1">_xldudf_SGPCA\(1\)<\/f><v>1<\/v>.*<v>2<\/v>.*SGPRICE\(1\)<\/f><\/c>/,
    );
    expect(notes).toEqual([expect.stringContaining("!C1")]);
  });

  test("keeps any text and any number", async () => {
    const texts = fc.oneof(
      fc.string({ unit: "grapheme", minLength: 1 }),
      fc.constantFrom("#N/A", " a\nb ", "_x0041_", "<&>", "1e3"),
    );
    const numbers = fc.double({ noNaN: true, noDefaultInfinity: true }).map((x) => x + 0);
    const check = async (values) => {
      const cells = values.map((v) => ({ v, t: typeof v === "string" ? 4 : 2 }));
      expect((await open(await save("xlsx", oneRow(cells)), "a.xlsx")).row(0)).toEqual(values);
    };
    await fc.assert(fc.asyncProperty(fc.array(fc.oneof(texts, numbers), { minLength: 20, maxLength: 40 }), check), {
      seed: 1,
      numRuns: 8,
    });
  });
});

describe("a formula", () => {
  const book = { sheets: [], names: [{ name: "Twice", value: "" }] };
  const home = { sheet: "A", row: 0, column: 0 };

  test.each([
    ['[2]!_xldudf_SGPRICE("_xldudf_A")', 'SGPRICE("_xldudf_A")', undefined],
    ["LAMBDA(f,_xlpm.f(1))+Twice(2)", "LAMBDA(f,f(1))+TWICE(2)", undefined],
    ["_xll.BDP(A1)", "BDP(A1)", "BDP"],
    ["'[b.xlsx]S'!A1", "'[b.xlsx]S'!A1", "another workbook"],
    ["[b.xlsx]!Rate", "[b.xlsx]!Rate", "another workbook"],
    ["b.xlsx!Rate", "b.xlsx!Rate", "another workbook"],
  ])("%s is read", (text, formula, lacks) => {
    expect(importFormula(text, book, home, hasFunction)).toMatchObject({ formula, lacks });
  });

  test.each([
    ["=A1*2", "A1*2", false],
    ["=A1:A3*2", "A1:A3*2", true],
    ['=sgput(1,"SORT(")', '_xldudf_SGPUT(1,"SORT(")', true],
    ["=SORT(UNIQUE(@A1:A3))", "_xlfn._xlws.SORT(_xlfn.UNIQUE(_xlfn.SINGLE(A1:A3)))", true],
    ["=LET(x,Spot,x+1)", "_xlfn.LET(_xlpm.x,Spot,_xlpm.x+1)", true],
  ])("%s is written", (typed, formula, isDynamic) => {
    expect(exportFormula(typed, { recent: new Set(["UNIQUE"]), names: new Set(["SPOT"]) })).toEqual({
      formula,
      isDynamic,
    });
  });
});

describe("a CSV file", () => {
  test("is read by its own conventions, whatever the browser's", async () => {
    const german = Buffer.from("Datum;Münchener Rück\r\n06.03.2027;1.234\r\n08.03.2027;1.234,5\r\n", "latin1");
    const { row, notes } = await open(german);
    expect([row(0), row(1)]).toEqual([
      ["Datum", "Münchener Rück"],
      [MARCH_6_2027, 1234],
    ]);
    expect(notes.join()).toMatch(/Windows-1252.*decimal comma/);
    const american = Buffer.from("\ufeffDate,Close\n3/6/2027,1.234\n3/16/2027,1.235\n", "utf16le");
    expect((await open(american, "a.csv", "de-DE")).row(1)).toEqual([MARCH_6_2027, 1.234]);
  });

  test("keeps text as text both ways, and every digit", async () => {
    const values = ["=1+1", "@A1", "-x", "0700", 'a,"b"\nc', "12345678901234567890", 0.1 + 0.2, -1e-9];
    const date = { v: MARCH_6_2027, s: { n: { pattern: "d/m/yy" } } };
    const text = await save("csv", oneRow([...values.map((v) => ({ v })), { v: 1, t: 3 }, date]));
    expect(text).toMatch(/^\ufeff'=1\+1,'@A1,'-x,0700,.*,0\.30000000000000004,-1e-9,TRUE,2027-03-06\n$/s);
    const { row, sheets } = await open(text, "a.csv", "de-DE");
    expect(row(0)).toEqual([...values, true, MARCH_6_2027]);
    expect(sheets[0].cellData[0][0].f).toBeUndefined();
  });
});

test.each(
  [
    ["a.xlsx", DESK.subarray(0, 3000), "damaged"],
    ["a.xlsx", "a,b", "not an .xlsx workbook"],
    ["a.xls", Buffer.from("d0cf11e0a1b11ae1", "hex"), ".xls file, or has a password"],
    ["a.csv", "\n\n", "empty"],
    ["a.csv", 'a,b\n1,"2\n3,4', "Row 2 has a quotation mark"],
    ["a.csv", new Uint8Array(10_000_001), "the limit is 10 MB"],
    ["a.csv", `${"1,".repeat(999)}1\n`.repeat(501), "limit of 500,000 cells"],
  ].map(([name, contents, cause]) => ({ name, contents, cause })),
)("$name is refused: $cause", async ({ name, contents, cause }) => {
  await expect(open(contents, name)).rejects.toThrow(cause);
});
