// Books as desks keep them: with positions, remarks and lists, in cells and in files.
import { describe, expect, it } from "vitest";
import { bookOfCall } from "../../functions/book-calls.js";
import { openBook } from "../../src/cli/book-file.js";
import { csvFormat, jsonFormat } from "../../src/cli/formats.js";
import { priceBook } from "../../src/risk/book.js";
import { collect } from "../../src/risk/concurrency.js";
import { _, BLANKS, pad, withBlanks } from "../support/cells.js";
import { closedForm, EXCHANGE, exchangePrice, here, items, ONE } from "../support/risk.js";

const PUT = closedForm(ONE).price;
const SWAP = exchangePrice(EXCHANGE);
const near = (x) => expect.closeTo(x, 4);
const says = (text) => expect.stringMatching(text);

/** Each row of the result, by its heads. */
async function book(table, shared = ONE, blank = 0) {
  const [heads, ...rows] = await bookOfCall([withBlanks(pad(table), blank), items(shared)], here);
  return rows.map((row) => Object.fromEntries(heads.map((head, j) => [head, row[j]])));
}

async function printed(text, formatOf = (file) => csvFormat(file, false)) {
  const file = openBook("-", text);
  const format = formatOf(file);
  const rows = await collect(priceBook(file.rows, "price", here));
  return format.head + rows.map((row, i) => format.row(row, i)).join("") + format.tail;
}
const records = async (text) => JSON.parse(await printed(text, jsonFormat));

// prettier-ignore
describe("a position", () => {
  it.each(["Position", "Quantity", "Qty"])("under %s gives a value, and leaves the price that of one", async (head) => {
    expect(await book([[head, "type", "spot", "strike"], [-200, "put", 100, 100], [5, "put", 100, "#N/A"]])).toEqual([
      { price: near(PUT), error: near(0), message: "", value: near(-200 * PUT) },
      { price: expect.any(Error), error: "", message: says(/^strike: .*#N\/A/), value: expect.any(Error) },
    ]);
  });

  it("is a quantity beside weights, in the row or shared", async () => {
    const rows = [
      ...(await book([["quantity", "weights"], [3, "1;-1"]], { ...EXCHANGE, weights: undefined })),
      ...(await book([["quantity", "weights[1]", "weights[2]"], [3, 1, -1]], { ...EXCHANGE, weights: undefined })),
      ...(await book([["quantity", "strike"], [3, 0]], EXCHANGE)),
    ];
    expect(rows).toMatchObject(Array(3).fill({ price: near(SWAP), value: near(3 * SWAP), message: "" }));
  });

  it("is not the quantity of a basket with no weights, which warns of that", async () => {
    // Two copies of one asset.
    const table = [["quantity", "spots", "strike"], [2, "100;100", 400], [2, 100, 100]];
    const [basket, single] = await book(table, { ...ONE, correlation: 1 });
    expect(basket).toMatchObject({ price: near(4 * PUT), value: near(4 * PUT), message: says(/^quantity: is read as weights/) });
    expect(single).toMatchObject({ price: near(PUT), value: near(2 * PUT), message: "" });
    expect(Object.keys((await book(table.slice(0, 2), { ...ONE, correlation: 1 }))[0])).toEqual(["price", "error", "message"]);
  });

  it("may be shared", async () => {
    expect(await book([["strike"], [100]], { ...ONE, position: -3 })).toMatchObject([{ value: near(-3 * PUT) }]);
  });

  it.each(BLANKS)("that is blank, as %j, is warned of", async (blank) => {
    expect(await book([["position", "strike"], [_, 100], ["0", 100]], ONE, blank)).toMatchObject([
      { value: 0, message: says(/^position: the value is blank or 0/) },
      { value: 0, message: "" },
    ]);
  });

  it("that is positive beside the word Sell is warned of", async () => {
    const rows = await book([["Side", "position", "strike"], ["Sell", 5, 100], ["Sell", -5, 100], ["Buy", 5, 100]]);
    expect(rows.map(({ message }) => message)).toEqual([says(/^position: "Side" says "Sell"/), "", ""]);
  });
});

// prettier-ignore
describe("other columns", () => {
  it.each(["Trade", "Deal", "Reference", "Deal No.", "trade_id"])("%s is the id", async (head) => {
    expect(await book([["Trade"], ["Position"], [head, "strike"], [1042, 100]])).toMatchObject([{ id: 1042, price: near(PUT) }]);
  });

  it("of text are carried along, after the results", async () => {
    const table = [
      ["Trade", "Remarks", "id", "strike", "Date", "Counterparty", "Note: fee", "Hedged", "Spare"],
      [7, "=rolled", "a", 100, "2027-01-05", "3M", 12.5, true],
      [8, _, "b", 100, "#N/A", "Acme"],
      [9, 5, "c", 100, _, "Acme"],
    ];
    const [first, second] = await book(table);
    expect(Object.entries(first)).toEqual(Object.entries({
      id: "a", price: near(PUT), error: near(0), message: "",
      Trade: 7, Remarks: "=rolled", Date: "2027-01-05", Counterparty: "3M", "Note: fee": 12.5, Hedged: "TRUE", Spare: "",
    }));
    expect(second).toMatchObject({ price: near(PUT), Remarks: "", Date: "#N/A" });
  });

  it.each([
    ["Desk", "north"], ["Basket", " Tech 👩\u200d🔬"], ["Asset class", "FX"], ["Currency", "Euro"], ["Trader", "desk head"],
    ["Status", "live"], ["Book", "EQ1"], ["Strategy", "spread"], ["Sector", "Banks"], ["Trade date", "5 Jan 2027"],
  ])("%s is a remark, and comes back as typed", async (head, cell) => {
    expect(await book([["strike", head], [100, cell]])).toMatchObject([{ price: near(PUT), [head]: cell }]);
  });

  it("take no heading that another column has", async () => {
    const [row] = await book([["strike", "Note", "Note", "Message"], [100, "a", "b", "sent"]]);
    expect(row).toMatchObject({ Note: "a", "Note (column 3)": "b", "Message (column 4)": "sent" });
  });

  it.each([
    ["Excercise", "american", /Did you mean exercise\?/],
    ["Strike date", "2027-06-18", /Did you mean strike\?/],
    ["Strike (USD)", "ATM", /Did you mean strike\?/],
    ["Exposure", 1e6, /there is no term "Exposure".*head it "Note: Exposure"/],
    ["Tenor", "6M", /there is no term "Tenor"/],
    ["A/E", "American", /^exercise: the column "A\/E", with "American", is no term/],
    ["American", true, /^exercise: the column "American"/],
    ["CP", "C", /^type: the column "CP"/],
  ])("%s is no remark, since it may be meant as a term", async (head, cell, message) => {
    await expect(book([["spots", "vols", head], [100, 0.2, cell]])).rejects.toThrow(message);
  });
});

// prettier-ignore
it("a row's message has its warnings, and a blank that the host shows is refused", async () => {
  const table = [["strike", "rate", "maturity"], [_, 0.05, 1], [100, _, 1], [100, 0.05, 35], [100, "0", 1]];
  const messages = async (blank) => (await book(table, ONE, blank)).map(({ message }) => message);
  const rest = [says(/^maturity: .*35 years/), ""];
  expect(await messages(0)).toEqual([says(/^strike: the value is 0/), says(/^rate: the value is 0/), ...rest]);
  expect(await messages(null)).toEqual([says(/^strike: the cell is blank/), says(/^rate: the cell is blank/), ...rest]);
});

it("a currency option and a basket share a book", async () => {
  // prettier-ignore
  const table = [["spots", "foreignRate", "dividends"], [100, 0.03, _], ["100;100", _, 0.03], ["100;100", _, _]];
  const prices = [0.03, 0.03, 0].map((dividends) => ({ price: near(closedForm({ ...ONE, dividends }).price) }));
  expect(await book(table, { ...ONE, correlation: 1 })).toMatchObject(prices);
});

describe("a file", () => {
  const SWAPS = { price: near(SWAP), value: near(-2 * SWAP), id: "x", remarks: { Remarks: "a; b" }, warnings: [] };
  const HEAD = "Deal,Quantity,type,spots,weights,strike,maturity,rate,vols,correlation,Remarks";

  it.each([
    `${HEAD}\nx,-2,call,100;95,1;-1,0,1,0.03,0.3;0.2,0.4,a; b`,
    `${HEAD.replaceAll(",", "\t")}\nx\t-2\tcall\t100; 95\t1;-1\t0\t1\t3%\t30%;20%\t0.4\ta; b`,
    `${HEAD.replaceAll(",", ";")}\nx;-2;call;"100,0;95,0";"1;-1";0;1;0,03;"0,3;0,2";0,4;"a; b"`,
  ])("has lists, positions and remarks: %#", async (text) => {
    expect(await records(text)).toMatchObject([SWAPS]);
    expect(openBook("-", text).assets).toBe(2);
  });

  it("prints warnings as the message, then the value, and remarks that stay text", async () => {
    const text =
      "position,type,spots,strike,maturity,rate,vols,Note\n-2,put,100,110,0,0,0.2,=1+1\n,put,100,110,0,0,0.2,";
    expect((await printed(text)).split("\n")).toEqual([
      "price,error,message,value,Note",
      says(/^10,[^,]+,"maturity: the value is 0.*",-20,'=1\+1$/),
      says(/^10,[^,]+,"position: is blank, and is taken as 1\. maturity.*",10,$/),
      "",
    ]);
  });

  it("has thousands in a quantity", async () => {
    const text = 'Quantity,type,spots,strike,maturity,rate,vols\n"-1,500",put,100,100,1,0.05,0.2';
    expect(await records(text)).toMatchObject([{ value: near(-1500 * PUT) }]);
  });

  it("of JSON has values too", async () => {
    expect(await records(JSON.stringify([{ ...ONE, Qty: -2 }, ONE]))).toMatchObject([
      { value: near(-2 * PUT) },
      { value: near(PUT) },
    ]);
  });

  const CUT = "type,maturity,rate,vols,spots,strike,weights,dividends";
  it.each([
    ["put,1,0.05,0.2,1000,1,000,1,", '"1,000"'],
    ["put,1,0.05,0.2,1000,1,250,,", '"1,250"'],
    ["put,1,0.05,0.2,1,100,1,250,,", '"1,100"'],
    ["put,1,0.05,0.2,1000,1,050", '"1,050"'],
    ["put,1,5%,20%,99,5,100,,", '"99,5"'],
  ])("is refused at %s, where a comma may have moved the columns", async (row, value) => {
    expect(await records(`${CUT}\n${row}`)).toMatchObject([{ message: says(`^table: ${value} fills columns`) }]);
  });

  it("is refused where an unquoted list moves the columns of semicolons", async () => {
    const text = "type;maturity;rate;vols;correlation;spots;strike;weights\nput;1;0;0,2;0;100;105;100;";
    expect(await records(text)).toMatchObject([{ message: says('^table: "100;105" fills columns 6 and 7') }]);
  });

  it.each(["put,1,0.05,0.2,100,100,1,0,", "put,1,0.05,0.2,100,100,,,,", "put,1,0.05,0.2,0100,100"])(
    "reads %s, which only ends in spare commas or lacks some",
    async (row) => expect(await records(`${CUT}\n${row}`)).toMatchObject([{ price: near(PUT) }]),
  );
});
