// Dates and tables on their way from the form to a term sheet and back.
import { describe, expect, test, vi } from "vitest";
import { tradeOfTerms } from "../../functions/calls.js";
import { outline } from "../../src/pricing/outline.js";
import { requireTerm } from "../../src/terms/names.js";
import { dateTicks } from "../../taskpane/result/time-axis.js";
import { draftOf, NEW_TRADE, readDraft } from "../../taskpane/trade/draft.js";
import { readTerms, termsBlock, valuesIn } from "../../taskpane/trade/layout.js";
import { linkSelected, update, withSelectedTable } from "../../taskpane/trade/linked.js";
import { planPatch } from "../../taskpane/trade/patch.js";
import { pastedTable } from "../../taskpane/trade/table-text.js";

const _ = null;
/** Excel counts from 30 December 1899. */
const serial = (day) => (Date.parse(day) - Date.parse("1899-12-30")) / 864e5;
const [MARCH, MAY, AUGUST] = ["2027-03-15", "2027-05-10", "2027-08-13"].map(serial);
const ONE = { spots: "100", maturity: "1", vols: "20%", correlation: "", valuationDate: "15 Mar 2027" };
const typing = (texts, chosen = []) => ({ ...NEW_TRADE, texts: { ...NEW_TRADE.texts, ...ONE, ...texts }, chosen });
const read = (texts, chosen?) => readDraft(typing(texts, chosen));
// prettier-ignore
const DIVIDENDS = [[MAY, 0.26], [AUGUST, 0.3]];

describe("the form", () => {
  test.each([
    "2027-05-10 | 0.26\n2027-08-13 | 0.3",
    "10 May 2027 0.26\r\n13 Aug 2027 0.3\r\n",
    "May 10, 2027: $0.26; Aug 13, 2027: $0.30",
    "2027-05-10,0.26\n2027-08-13,0.3",
    "10.05.2027;0,26\n13.08.2027;0,3",
    "05/10/2027\t0.26 Dividend\n08/13/2027\t0.3 Dividend",
  ])("reads the dividends %j", (cashDividends) => {
    expect(read({ cashDividends }).values.cashDividends).toEqual(DIVIDENDS);
  });

  test("takes the ex-date and the amount from a vendor's list, and no date if the header does not say which", () => {
    const paste = (text) => pastedTable(requireTerm("cashDividends"), text);
    const rows = "04/30/2027\t05/10/2027\tCash\t$0.26\t05/15/2027\r\n";
    expect(paste(`Declared\tEx/EFF Date\tType\tAmount\tPaid\r\n${rows}`)).toBe(
      "Ex/EFF Date | Amount\n05/10/2027 | 0.26",
    );
    expect(paste(rows).split("|")).toHaveLength(5);
  });

  test.each(["May 10, 2027, Aug 13, 2027", "10 May 2027 13 Aug 2027", "2027-05-10 2027-08-13", "10/5/2027\t13/8/2027"])(
    "reads the times %j",
    (exerciseTimes) =>
      expect(read({ exercise: "bermudan", exerciseTimes }).values.exerciseTimes).toEqual([MAY, AUGUST]),
  );

  test.each([
    [{ cashDividends: "Ex date A B\n6M 1 2" }, "row 2 has 3 cells, but the first has 4"],
    [{ exercise: "bermudan", exerciseTimes: "0,5, 9M" }, '"0,5" may be one number or two'],
  ])("refuses %j", (texts, message) => expect(read(texts).problems[0].message).toContain(message));

  test("leaves as text a tenor, a schedule, and a date that is open to doubt", () => {
    for (const maturity of ["18M", "01/02/2028", "Jun 2028"]) expect(read({ maturity }).values.maturity).toBe(maturity);
    expect(read({ exercise: "bermudan", exerciseTimes: "semi annual" }).values.exerciseTimes).toEqual(["semi annual"]);
  });

  test("writes and reads the serials of a workbook that counts from 1904", () => {
    expect(readDraft(typing({}), "1904").values.valuationDate).toBe(MARCH - 1462);
    expect(draftOf({ maturity: MAY - 1462 }, [], "1904").texts.maturity).toBe("2027-05-10");
  });

  test("shows a table's times as dates and years, and a price of 46,000 as a price", () => {
    const { texts } = draftOf({ spots: [45_000], forwardCurve: [[MAY, 46_000]], rateCurve: [[0.5, 0.04]] }, []);
    expect([texts.forwardCurve, texts.rateCurve]).toEqual(["2027-05-10 | 46000", "0.5 | 4%"]);
  });
});

describe("a term sheet", () => {
  const SHEET = [
    ["spot", 100, _],
    ["maturity", "6M", _],
    ["cash dividends", "Ex-date", "Amount"],
    [_, MAY, 0.26],
    ["valuation date", MARCH, _],
  ];
  const contentsOf = (values) => ({ values, formulas: values.map(() => []) });
  function edited(sheet, texts, chosen = []) {
    const draft = draftOf(readTerms(sheet).values, []);
    const { values } = readDraft({ ...draft, texts: { ...draft.texts, ...texts }, chosen });
    const { insert, block } = planPatch(contentsOf(sheet), readDraft(draft).values, values);
    const after = sheet.map((row) => [...row]);
    after.splice(insert.row, 0, ...Array.from({ length: insert.count }, () => sheet[0].map(() => _)));
    block.forEach((row, i) => row.forEach((cell, j) => (after[i][j] = cell.value ?? _)));
    return { after, block };
  }

  test("is written with dates as dates, today as a formula, and a table's times apart from its rates", () => {
    const block = termsBlock(
      read({ maturity: "2027-08-13", valuationDate: "today", rateCurve: "0.5 4%" }, ["rateCurve"]).values,
    );
    const row = (name) => block.find(([{ value }]) => value === name).slice(1);
    expect(row("Maturity")).toMatchObject([{ value: AUGUST, style: { format: "yyyy-mm-dd" } }]);
    expect(row("Valuation date")).toMatchObject([{ formula: "=TODAY()" }]);
    expect(row("Rate curve").map(({ style }) => style.format)).toEqual(["General", "0.00%"]);
  });

  test("says that a note is on a basket, which is an option's default but not a note's", () => {
    const { values } = read({ type: "note", payoff: "basket" });
    expect(tradeOfTerms([valuesIn(termsBlock(values))]).payoff).toBe("basket");
    expect(edited(SHEET, { type: "note", payoff: "basket" }).after).toContainEqual(["Payoff", "basket", _]);
  });

  test("has a tenor changed to a date, and one amount, in place", () => {
    const { after, block } = edited(SHEET, {
      maturity: "13 Aug 2027",
      cashDividends: "Ex-date | Amount\n2027-05-10 | 0.3",
    });
    expect(after).toEqual(SHEET.with(1, ["maturity", AUGUST, _]).with(3, [_, MAY, 0.3]));
    expect(block.flat()).toEqual([{ value: AUGUST, style: { format: "yyyy-mm-dd" } }, { value: 0.3 }]);
  });

  test("grows with its table, and leaves no gap", () => {
    const { after } = edited(SHEET, { cashDividends: "Ex-date | Amount\n2027-05-10 | 0.26\n2027-08-13 | 0.3" });
    expect(after.slice(2)).toEqual([
      ["Cash dividends", "Ex-date", "Amount"],
      [_, MAY, 0.26],
      [_, AUGUST, 0.3],
      SHEET[4],
    ]);
  });

  test("of two columns takes a table under its name, and a list down from it", () => {
    const narrow = [0, 1, 4].map((i) => SHEET[i].slice(0, 2));
    const texts = { cashDividends: "2027-05-10 0.26; 2027-08-13 0.3", exercise: "bermudan", exerciseTimes: "1M, 2M" };
    const trade = tradeOfTerms([edited(narrow, texts).after]);
    expect(trade.cashDividends.slice(1)).toEqual(DIVIDENDS);
    expect(trade.exerciseTimes).toEqual(["1M", "2M"]);
  });

  test("follows linked cells, also where its new rows push them down", async () => {
    const own = { sheet: "Mine", row: 0, column: 0, rows: 5, columns: 3 };
    let selected = own;
    const workbook = {
      selection: async () => [selected],
      activeCell: async () => ({}),
      read: async ({ row }) => contentsOf(row === 0 ? SHEET : [[_, _], ...DIVIDENDS]),
      insertRows: vi.fn(),
      write: vi.fn(),
    };
    const { link, draft } = await linkSelected(workbook);
    selected = { ...own, row: 9, rows: 3, columns: 2 };
    const linked = await withSelectedTable(workbook, draft, "cashDividends");
    const save = (sources) => update(workbook, link, readDraft(linked).values, async () => {}, sources);
    await save(linked.sources);
    expect(workbook.insertRows).toHaveBeenCalledWith("Mine", 2, 1);
    expect(workbook.write.mock.calls[0][1][4].slice(1)).toMatchObject([
      { formula: "=Mine!$A$13", value: AUGUST },
      { formula: "=Mine!$B$13", value: 0.3 },
    ]);
    await expect(save({ cashDividends: { ...selected, row: 2 } })).rejects.toThrow("lie in the term sheet itself");
  });
});

describe("the outline", () => {
  const TRADE = { type: "put", spots: 100, strike: 100, maturity: 2 };

  test("has the forward before and after each dividend, one on the last day too", () => {
    const { times, assets } = outline({ ...TRADE, rate: 0.05, vols: 0.2, cashDividends: "1 3; 2 4" });
    const at = (time) => assets[0].forwards.filter((_, k) => times[k] === time);
    const [first, second] = [100 * Math.exp(0.05), (100 * Math.exp(0.05) - 3) * Math.exp(0.05)];
    expect([...at(1), ...at(2)]).toEqual([first, first - 3, second, second - 4].map((x) => expect.closeTo(x, 10)));
  });

  test("has the forward rate and volatility between rows", () => {
    const { rate, assets } = outline({ ...TRADE, rateCurve: "1 2%; 2 3%", volCurve: "1 10%; 2 50%" });
    const ends = ({ mean, forward }) => [mean[0], mean.at(-1), forward[0], forward.at(-1)];
    expect(ends(rate)).toEqual([0.02, 0.03, 0.02, 0.04].map((x) => expect.closeTo(x, 12)));
    expect(ends(assets[0].vol)).toEqual([0.1, 0.5, 0.1, 0.7].map((x) => expect.closeTo(x, 12)));
  });

  test("has a note's level today, and only the dates to come", () => {
    const { note } = outline({
      ...{ type: "note", spots: [45, 220], initialSpots: [50, 200], vols: 0.2, correlation: 0, rate: 0, maturity: 1 },
      ...{ observationTimes: [-0.5, 0.5, 1], autocallBarrier: [1, 0.95, 0.9], knockIn: 0.6, barrierTimes: "maturity" },
    });
    expect(note).toMatchObject({ level: expect.closeTo(0.9, 12), knockIn: { level: 0.6, times: [1] } });
    expect(note.observations.map(({ autocallBarrier }) => autocallBarrier)).toEqual([0.95, 0.9]);
  });

  test("is marked at round dates", () => {
    const labels = (days) => dateTicks(Date.parse("2027-11-15") / 864e5, days).map(([, label]) => label);
    expect(labels(2)).toEqual(["15 Nov", "16 Nov", "17 Nov"]);
    expect(labels(110)).toEqual(["Dec ’27", "Jan ’28", "Feb ’28", "Mar ’28"]);
    expect(labels(1200)).toEqual(["2028", "2029", "2030", "2031"]);
  });
});
