import { describe, expect, it } from "vitest";
import { guessRangeKind, readMarket } from "../../src/tasks/market-range.js";
import { _, pad, withBlanks } from "../support/cells.js";

const range = (rows) => withBlanks(pad(rows), "");

// prettier-ignore
describe("a selected range", () => {
  const [names, vols] = [["A", "B", "C"], [0.25, 0.5, 0.125]];
  const correlation = [[1, 0.5, 0], [0.5, 1, -0.25], [0, -0.25, 1]];
  const covariance = [[0.0625, 0.0625, 0], [0.0625, 0.25, -0.015625], [0, -0.015625, 0.015625]];
  const labelled = (matrix) => matrix.map((row, i) => [names[i], ...row]);

  it.each([
    ["covariance", [[_, ...names], ...labelled(covariance)]],
    ["covariance", [["covariance", ...names], ...labelled(covariance)]],
    ["correlation", [[_, ...names], ["Vol", ...vols], ...labelled(correlation)]],
    ["correlation", [names, ...correlation, [], vols]],
    ["correlation", [[_, "Vol", ...names], ...correlation.map((row, i) => [names[i], vols[i], ...row])]],
    ["correlation", labelled(correlation).map((row, i) => [...row, _, vols[i]])],
    ["correlation", [["Asset", ...names], ["strike", 1], ["vols", ...vols], ["correlation"], ...correlation.map((row) => [_, ...row])]],
  ])("is taken for a %s: %#", (kind, rows) => {
    expect(readMarket({ cells: range(rows) })).toEqual({ kind, names, vols, correlation });
  });

  it("may be a correlation alone, even an invalid one", () => {
    const invalid = [[1, 0.9, 0.9], [0.9, 1, -0.9], [0.9, -0.9, 1]];
    expect(readMarket({ cells: invalid })).toEqual({ kind: "correlation", names: ["Asset 1", "Asset 2", "Asset 3"], correlation: invalid });
  });

  it("keeps a pegged asset's zeros", () => {
    expect(readMarket({ cells: [[0.04, 0.01, 0], [0.01, 0.09, 0], [0, 0, 0]] }).vols).toEqual([0.2, 0.3, 0]);
  });

  it("is a history if it is not symmetric, even when square", () => {
    const cells = [names, [10, 20, 30], [11, 21, 29], [12, 19, 31]];
    expect(guessRangeKind(cells)).toBe("history");
    expect(readMarket({ cells })).toMatchObject({ names, estimate: { rowsUsed: 3 } });
  });

  it.each([
    ["covariance", correlation, /so it is a correlation/],
    ["covariance", [[1, 0.5], [0.5, Math.fround(0.9999999)]], /so it is a correlation/],
    ["correlation", covariance, /must have 1 on its diagonal/],
    ["correlation", [[25, 50, 12], ...correlation], /For 25% enter 0.25/],
    [undefined, [[_]], /there are none/],
  ])("is refused as a %s that it is not", (kind, rows, message) => {
    expect(() => readMarket({ cells: range(rows), kind })).toThrow(message);
  });
});
