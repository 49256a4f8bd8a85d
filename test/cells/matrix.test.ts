import { describe, expect, it } from "vitest";
import { toGrid } from "../../src/text/grid.js";
import { readMatrix } from "../../src/cells/matrix.js";
import { _, pad, withBlanks } from "../support/cells.js";

const read = (rows) => readMatrix("m", toGrid("m", withBlanks(pad(rows), null)));

// prettier-ignore
describe("a matrix", () => {
  const M = [[1, 0.5, 0], [0.5, 1, 0.3], [0, 0.3, 1]];
  const NAMES = ["A", "B", "C"];
  const beside = M.map((row, i) => [NAMES[i], ...row]);

  it.each([
    ["bare", M, undefined],
    ["as its lower triangle", [[1], [0.5, 1], [0, 0.3, 1]], undefined],
    ["as its upper triangle", [[1, 0.5, 0], [_, 1, 0.3], [_, _, 1]], undefined],
    ["with labels above", [NAMES, ...M], NAMES],
    ["with labels on the left", beside, NAMES],
    ["with labels on both sides", [[_, ...NAMES], ...beside], NAMES],
    ["with a caption in the corner", [["ρ", ...NAMES], ...beside], NAMES],
    ["with labels spelt in two ways", [[_, "Alpha", "Beta", "Gamma"], ...beside], NAMES],
    ["under a title", [["Correlation"], ...M], undefined],
    ["with a title, labels and a margin", [[_, "Title"], [], [_, _, ...NAMES], ...beside.map((row) => [_, ...row, _]), []], NAMES],
    ["as the Analysis ToolPak writes it", [[_, ...NAMES], ["A", 1], ["B", 0.5, 1], ["C", 0, 0.3, 1]], NAMES],
    ["in text", [["1", "50%", "0"], ["0,5", "100%", 0.3], [0, 0.3, 1]], undefined],
  ])("is read %s", (_form, rows, names) => expect(read(rows)).toEqual({ matrix: M, names }));

  it("takes a stray blank for a zero, and leaves the asymmetry to be refused", () => {
    expect(read([[1, _, 0.2], [0.5, 1, 0.3], [0.2, 0.3, 1]]).matrix[0]).toEqual([1, 0, 0.2]);
  });

  it("does not mirror onto a zero written as text", () => {
    expect(read([[1, "0"], [0.5, 1]]).matrix).toEqual([[1, 0], [0.5, 1]]);
  });

  it("keeps an empty row of a bare square", () => {
    expect(read([[1, 0, 0], [0, 0, 0], [0, 0, 1]]).matrix).toHaveLength(3);
  });

  it.each([
    [[[_, "B", "A", "C"], ...beside], /"A" is asset 1 here and asset 2 in the labels above/],
    [M.slice(1), /square .* 2 × 3/],
    [[["A", "B"], ...M], /2 labels above it, but 3 rows/],
    [[[1, "n/a"], [0.5, 1]], /row 1, column 2 is "n\/a"/],
    [[[1, 0.5], ["#REF!", 1]], /row 2, column 1 is the error #REF!/],
    [[[_, _], [_, _]], /holds no numbers/],
    [[NAMES], /holds no numbers/],
    [Array(501).fill([1]), /501 rows, but the limit is 500/],
  ])("is refused: %#", (rows, message) => expect(() => read(rows)).toThrow(message));
});
