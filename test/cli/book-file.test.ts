import { expect, it } from "vitest";
import { openBook } from "../../src/cli/book-file.js";
import { progressLine } from "../../src/cli/terminal.js";
import { validate } from "../../src/terms/validate.js";
import { outcome } from "../support/cells.js";

const read = (text) => [...openBook("-", text).rows].map(({ read }) => outcome(() => validate(read().trade)));
const HEADER = "type,strike,maturity,rate,spots[1],spots[2],vols,correlation[1,2]";
const TRADE = validate({
  type: "put",
  strike: 1250,
  maturity: 1.5,
  rate: 0,
  spots: [1200.25, 1310],
  vols: 0.3,
  correlation: -0.4,
});
const SEMICOLONS = HEADER.replace(/,(?!2)/g, ";");

it.each([
  ["typed with no quotes", `${HEADER}\nput,1250,1.5,0,1200.25,1310,0.3,-0.4`],
  ["with a title, spaces and empty rows", `My book\n\n${HEADER},\n,,,\n Put , 1250,1.5,0%,1200.25,1310,30%,-0.4,,\n\n`],
  ["with thousands separators", `${HEADER}\nput,"1,250",1.5,0,"1,200.25","1,310",0.3,-0.4`],
  ["with decimal commas", `${SEMICOLONS}\r\nput;1.250;1,5;0;1.200,25;1 310;0,3;-0,4\r\n`],
])("reads a book %s", (_, text) => expect(read(text)).toEqual([TRADE]));

it.each([
  ["put,,1,0,1,1,0.3,0", /^strike: is required/],
  ["put,1,1,,1,1,0.3,0", /^rate: is required/],
  ["put,1,1,0,1,1,0.3,", /^correlation: is required/],
  ["put,1,1,0,1,1,0,3,0,4", /^table: column 9 holds "0", but has no name/],
  ['put,"1,250",1,0,1,1,30%,0', /^strike: .*can be read in more than one way/],
])("does not guess at %s", (row, message) =>
  expect(read(`${HEADER}\n${row}`)).toEqual([expect.stringMatching(message)]),
);

it("takes a blank dividend for 0, but not a blank weight, nor a list for one number", () => {
  const header = "type,strike,maturity,rate,vols,correlation,spots,spots[1],spots[2],q[1],q[2],weights[1],weights[2]";
  const rows = [",1,1,0.02,,,", ",1,1,,,1,", '"100,105"'].map((rest) => `put,1,1,0,0.2,0,${rest}`);
  expect(read([header, ...rows].join("\n"))).toEqual([
    expect.objectContaining({ dividends: [0.02, 0], weights: [0.5, 0.5] }),
    expect.stringMatching(/^weights\[2\]: is blank/),
    expect.stringMatching(/^spots: .*more than one way/),
  ]);
});

it.each([
  [" \n", /^file: is empty/],
  [`${HEADER}\n`, /header in row 1, but no trade below it/],
  [`${HEADER}\nput\n"put,1`, /row 3 has a quotation mark/],
  ['{\n"type": "put"\n"strike": 1}', /^file: is not valid JSON at line 3/],
])("refuses the file %j", (text, message) => expect(() => openBook("-", text)).toThrow(message));

it("warns where a point between semicolons may group thousands", () => {
  const { warning, rows } = openBook("-", `${SEMICOLONS}\nput;4.500;1;5%;4.480;4.510;20%;0`);
  expect(warning).toMatch(/^row 2 holds "4.500", which is read as 4.5\. .* 4500/);
  expect([...rows][0].read().trade.strike).toBe(4.5);
  expect(openBook("-", `${SEMICOLONS}\nput;4.500;1;0.05;4.480;4.510;20%;0`).warning).toBeUndefined();
});

it("reads on under a repeated header, but not under one with other columns", () => {
  const row = "put,1250,1.5,0,1200.25,1310,0.3,-0.4";
  const swapped = HEADER.replace("strike", "spots[1]").replace("rate,spots[1]", "rate,strike");
  const [repeat, other] = [/row 3 repeats the header/, /row 5 is a second header/].map((x) => expect.stringMatching(x));
  expect(read([HEADER, row, HEADER, row, swapped, row].join("\n"))).toEqual([TRADE, repeat, TRADE, other, other]);
});

it("draws a bar that fits the terminal", () => {
  expect(progressLine(2500, 10_000, 3.2, 42)).toBe("██░░░░░░  25%  2,500 of 10,000  3 s");
  for (const columns of [1, 10, 30, 200]) expect(progressLine(9, 100_000, 999, columns).length).toBeLessThan(columns);
});
