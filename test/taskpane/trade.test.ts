import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { tradeOfTerms } from "../../functions/calls.js";
import { TERMS } from "../../src/terms/terms.js";
import { draftOf, NEW_TRADE, readDraft } from "../../taskpane/trade/draft.js";
import { withMarket, withProduct } from "../../taskpane/trade/edits.js";
import { isTypable, shownTerms } from "../../taskpane/trade/fields.js";
import { readTerms, termsBlock, tradeBlock, valuesIn } from "../../taskpane/trade/layout.js";
import { linkSelected, update } from "../../taskpane/trade/linked.js";
import { planPatch } from "../../taskpane/trade/patch.js";

const typing = (texts, chosen = []) => ({ ...NEW_TRADE, texts: { ...NEW_TRADE.texts, ...texts }, chosen });
const shown = (draft) => shownTerms(draft).map(({ name }) => name);

describe("the form", () => {
  test("has a field for every term of the table, under the choices that the term asks for", () => {
    for (const { name, models, onlyWith } of TERMS) {
      const texts = {
        [name]: "",
        ...(models && { model: models[0] }),
        ...(onlyWith && { [onlyWith.term]: onlyWith.values[0] }),
      };
      expect(shown(typing(texts, [name]))).toContain(name);
    }
  });

  test("keeps rare terms out of sight until their extra is opened, and forgets them when it is closed", () => {
    const quanto = { assetRates: "1%", fxVols: "10%", fxCorrelation: "0.3" };
    expect(shown(NEW_TRADE).length).toBeLessThan(16);
    expect(shown({ ...NEW_TRADE, toggled: { Quanto: true } })).toEqual(expect.arrayContaining(Object.keys(quanto)));
    expect(readDraft(typing(quanto)).values.fxVols).toEqual([0.1, 0.1]);
    expect(readDraft({ ...typing(quanto), toggled: { Quanto: false } }).values.fxVols).toBeUndefined();
  });

  test("gives a note its own terms, and not an option's strike, exercise or payout", () => {
    const note = withProduct(typing({ exercise: "american", payout: "1" }), "phoenix");
    expect(shown(note)).toEqual(expect.arrayContaining(["coupon", "autocallBarrier", "barrierTimes", "initialSpots"]));
    expect(Object.keys(readDraft(note).values).filter((name) => /strike|exercise|payout/.test(name))).toEqual([]);
    expect(readDraft(withProduct(note, "basket")).values).toMatchObject({
      strike: 100,
      payout: 1,
      exercise: "american",
    });
  });

  test("leaves out what another choice rules out, though its text is kept", () => {
    const draft = typing({ exerciseTimes: "0.5", kappa: "2", tolerance: "1e-6", level: "4" }, ["level"]);
    const { values } = readDraft(draft);
    expect([values.exerciseTimes, values.kappa, values.tolerance, values.level]).toEqual([
      undefined,
      undefined,
      undefined,
      4,
    ]);
    expect(shown(typing({}, ["covariance"]))).not.toContain("correlation");
    expect(shown(typing({ model: "heston" }, ["covariance"]))).toContain("correlation");
    expect(shown(typing({ type: "note", barrierType: "up-out" }))).not.toContain("barrier");
  });

  test.each([
    [{ spots: "1, 2, 3", vols: "20%", weights: "1, 1" }, "weights: has 2 entries, but spots has 3."],
    [{ correlation: "1, 0.5\n1" }, "correlation: must be a square matrix"],
    [{ strike: "=1+1" }, 'strike: the value is "=1+1", but must be a number.'],
  ])("refuses %j, where a sheet would read the gap as 0", (texts, message) => {
    expect(
      readDraft(typing(texts))
        .problems.map((problem) => problem.message)
        .join(),
    ).toContain(message);
  });

  test("takes a market's newest prices as spots, unless spots were typed", () => {
    const market = {
      names: ["A", "B"],
      vols: [0.25, 0.5],
      correlation: [
        [1, 1 / 3],
        [1 / 3, 1],
      ],
      spots: [40, 50],
    };
    expect(readDraft(withMarket(NEW_TRADE, market)).values).toMatchObject({
      spots: [40, 50],
      strike: 45,
      vols: market.vols,
      correlation: market.correlation,
    });
    expect(readDraft(withMarket(typing({ spots: "7, 8" }), market)).values).toMatchObject({
      spots: [7, 8],
      strike: 100,
    });
  });

  const MARKET = {
    names: ["A", "B"],
    vols: [0.25, 0.5],
    correlation: [
      [1, 0],
      [0, 1],
    ],
    spots: [40, 50],
  };

  test("does not price a second market on the first one's spots", () => {
    const first = withMarket(NEW_TRADE, MARKET);
    const next = (market) => readDraft(withMarket(first, { ...MARKET, ...market })).values;
    expect(next({ names: ["C", "D"], spots: [7, 9] })).toMatchObject({ spots: [7, 9], strike: 8 });
    expect(next({ names: ["C", "D"], spots: undefined })).toMatchObject({ spots: [100, 100], strike: 100 });
    expect(next({ spots: undefined })).toMatchObject({ spots: [40, 50], strike: 45 });
  });

  test("takes a market of the same assets in its own order, and keeps a sheet's spots", () => {
    const draft = draftOf({ spots: [100, 100], weights: [1, -1] }, ["B", "A"]);
    expect(readDraft(withMarket(draft, MARKET)).values).toMatchObject({ spots: [100, 100], vols: [0.5, 0.25] });
  });
});

describe("an inserted term sheet", () => {
  /** What SGPRICE makes of the range in the block's own formula. */
  function priced(draft) {
    const { block, terms } = tradeBlock(readDraft(draft).values, draft.assetNames, { sheet: "", row: 0, column: 0 });
    return tradeOfTerms([valuesIn(block).slice(terms.row, terms.row + terms.rows)]);
  }

  test("has one number for all under every asset, and keeps an exercise time of 0", () => {
    const draft = typing({
      dividends: "2%",
      exercise: "bermudan",
      exerciseTimes: "0, 0.25, 0.5",
      correlation: "1\n0.3 1",
    });
    expect(priced(draft)).toEqual({
      ...{ type: "put", spots: [100, 100], strike: 100, maturity: "1Y", rate: 0.05, vols: [0.2, 0.3] },
      ...{ dividends: [0.02, 0.02], exercise: "bermudan", exerciseTimes: [0, 0.25, 0.5] },
      correlation: [
        [1, 0.3],
        [0.3, 1],
      ],
    });
  });

  test("gives the same trade whatever the assets are called", () => {
    const name = fc.oneof(fc.string(), fc.constantFrom("7203", "=1+1", "#N/A", "american", "strike", "5%", " "));
    const property = fc.property(fc.array(name, { minLength: 1, maxLength: 3 }), (assetNames) => {
      const draft = typing({ spots: assetNames.map(() => 1).join(" "), vols: "20%" });
      expect(priced({ ...draft, assetNames })).toEqual(priced(draft));
    });
    fc.assert(property, { seed: 1 });
  });

  test("carries every term of the table to the sheet and back into the form", () => {
    for (const term of TERMS.filter((term) => isTypable(term) && term.name !== "spots")) {
      const matrix = [
        [0.5, 0.25],
        [0.25, 0.5],
      ];
      const byShape = {
        number: 3,
        list: [0.25, 0.5],
        perAsset: [0.25, 0.5],
        matrix,
        pairwise: matrix,
        table: matrix,
        names: ["A", "B"],
      };
      const value =
        term.name === "assets" ? ["B"] : term.shape === "choice" ? term.choices.at(-1).value : byShape[term.shape];
      const { values } = readTerms(valuesIn(termsBlock({ spots: [1, 2], [term.name]: value })));
      expect(values[term.name]).toEqual(value);
      expect(draftOf(values, []).texts[term.name]).toBeTruthy();
    }
  });
});

describe("editing a term sheet", () => {
  const _ = null;
  const SHEET = [
    [_, "My trade", _, _, _],
    [_, "spot:", 100, 90, _],
    [_, "vol", "20%", 0.3, _],
    [_, "corr", _, "A", "B"],
    [_, _, "A", 1, 0.5],
    [_, _, "B", 0.5, 1],
    [_, "tolerance", 1e-6, _, _],
    [_, "K", 95, _, _],
  ];
  const loaded = readTerms(SHEET).values;
  function plan(changes, formulas = {}, values = SHEET) {
    const contents = { values, formulas: values.map((row, i) => row.map((_, j) => formulas[`${i},${j}`])) };
    const patch = planPatch(contents, loaded, { ...loaded, ...changes });
    const cells = patch.block.flatMap((row, i) => row.flatMap((cell, j) => [[i, j, cell.value ?? _]]));
    return { ...patch, cells };
  }

  test("writes only the cells that differ, in the user's own layout", () => {
    const { cells, insert } = plan({
      spots: [100, 91],
      correlation: [
        [1, 0.6],
        [0.6, 1],
      ],
    });
    expect(cells).toEqual([
      [1, 3, 91],
      [4, 4, 0.6],
      [5, 3, 0.6],
    ]);
    expect(insert.count).toBe(0);
  });

  test("leaves alone a spot that has ticked since the form was loaded", () => {
    expect(plan({ strike: 96 }, {}, SHEET.with(1, [_, "spot:", 101, 90, _])).cells).toEqual([[7, 2, 96]]);
  });

  test("leaves alone a live spot beside the one that was edited", () => {
    const ticked = SHEET.with(1, [_, "spot:", 101, 90, _]);
    expect(plan({ spots: [100, 91] }, { "1,2": "=Live!A1", "1,3": "=Live!A2" }, ticked).cells).toEqual([[1, 3, 91]]);
  });

  test("keeps a term that the form has no field for, as a barrier whose type only a formula gives", async () => {
    const values = [
      ["spot", 100],
      ["barrier", 75],
      ["strike", 95],
    ];
    const area = { sheet: "Mine", row: 0, column: 0, rows: 3, columns: 2 };
    const workbook = {
      selection: async () => [area],
      activeCell: async () => ({}),
      read: async () => ({ values, formulas: [[], [], []] }),
      write: vi.fn(),
    };
    const { link, draft } = await linkSelected(workbook);
    await update(workbook, link, { ...readDraft(draft).values, strike: 96 }, async () => {});
    expect(workbook.write.mock.calls[0][1]).toEqual([[], [], [undefined, { value: 96 }]]);
  });

  test("reads a market's sheet, which has no spots", () => {
    const market = [
      ["vols", 0.2, 0.3],
      ["dividends", 0.02, _],
    ];
    expect(readTerms(market).values).toEqual({ vols: [0.2, 0.3], dividends: [0.02, 0] });
  });

  test("counts the formulas that it would overwrite, and replaces all that may have spilled from one", () => {
    expect(plan({ spots: [100, 91] }, { "1,2": "=Live!A1:B1" })).toMatchObject({
      formulas: 1,
      cells: [
        [1, 2, 100],
        [1, 3, 91],
      ],
    });
  });

  test("puts a new term inside the range, and clears the one that it replaces", () => {
    const { cells, insert } = plan({ tolerance: undefined, level: 4, strike: 96 });
    expect(insert).toEqual({ row: 7, count: 1 });
    expect(cells).toEqual([
      [6, 1, _],
      [6, 2, _],
      [7, 1, "Level"],
      [7, 2, 4],
      [8, 2, 96],
    ]);
  });

  test("finds nothing to write for a default that the sheet leaves out", () => {
    expect(plan({ exercise: "european" }).terms).toEqual([]);
  });

  test("refuses what would lie outside the range, where no formula would see it", () => {
    expect(() => plan({ spots: [1, 2, 3, 4] })).toThrow("spots: needs 5 columns, but the term sheet has 4.");
  });
});

test("writes one number for both currencies twice, since a sheet would read a blank as 0", () => {
  const { values } = readDraft({ ...NEW_TRADE, texts: { model: "fx", rateVols: "1%" } });
  expect(values.rateVols).toEqual([0.01, 0.01]);
});
