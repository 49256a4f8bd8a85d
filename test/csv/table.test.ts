import { expect, it } from "vitest";
import { openCsv } from "../../src/csv/table.js";

const read = (bytes) => [...openCsv("prices", Uint8Array.from(bytes))];
const utf8 = (text) => Buffer.from(text);
const utf16 = (text) => Buffer.from(text, "utf16le");

const TEXT = "Nestlé €,B\n1.5,2";

it.each([
  ["UTF-8", utf8(TEXT)],
  ["UTF-8 with a mark", utf8(`\ufeff${TEXT}`)],
  ["UTF-16 LE with a mark", utf16(`\ufeff${TEXT}`)],
  ["UTF-16 BE with a mark", utf16(`\ufeff${TEXT}`).swap16()],
  ["UTF-16 LE", utf16(TEXT)],
  ["UTF-16 BE", utf16(TEXT).swap16()],
  ["Windows-1252", Buffer.from(TEXT.replace("€", "\x80"), "latin1")],
  ["Windows line ends", utf8(TEXT.replace("\n", "\r\n"))],
  ["old Mac line ends", utf8(TEXT.replace("\n", "\r"))],
  ["tabs", utf8(TEXT.replaceAll(",", "\t"))],
  ["semicolons", utf8(TEXT.replaceAll(",", ";"))],
])("reads %s", (_form, bytes) => expect(read(bytes).join("/")).toBe("Nestlé €,B/1.5,2"));

// prettier-ignore
it.each([
  ["A;B\n1,5;2,5", [["A", "B"], ["1,5", "2,5"]]],
  ["Price\n1,5\n1.002,25", [["Price"], ["1,5"], ["1.002,25"]]],
  ['A;x,B\n"1,000.5",2', [["A;x", "B"], ["1,000.5", "2"]]],
  ["sep=|\n1|2", [[""], ["1", "2"]]],
])("finds the delimiter of %j", (text, rows) => expect(read(utf8(text))).toEqual(rows));

it.each([
  [utf8('A,B\n1,"2\n3,4'), /row 2 has a quotation mark/],
  [[0x50, 0x4b, 3, 4], /workbook.*Save it as CSV/],
  [[0xff, 0xfe, 0, 0, 0x41, 0, 0, 0], /not text/],
])("names what is wrong with a file: %#", (bytes, message) => expect(() => read(bytes)).toThrow(message));

it("reads a field that holds a long run of spaces", () => {
  const field = `a${" ".repeat(250_000)}b`;
  expect([...openCsv("table", `${field},1\n`)][0]).toEqual([field, "1"]);
});
