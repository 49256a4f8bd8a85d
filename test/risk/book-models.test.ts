// The rows of a book under the models whose terms are not simply one for each asset.
import { expect, it } from "vitest";
import { bookOfCall } from "../../functions/book-calls.js";
import { openBook } from "../../src/cli/book-file.js";
import { validate } from "../../src/terms/validate.js";
import { outcome } from "../support/cells.js";
import { items, ONE } from "../support/risk.js";

// prettier-ignore
const FX = {
  ...ONE, model: "fx", foreignRate: 0.02, rateKappa: [0.1, 0.2], rateTheta: [0.05, 0.02], rateVols: [0.01, 0.02],
  correlation: [[1, 0.1, 0.2], [0.1, 1, 0.3], [0.2, 0.3, 1]],
};

async function rowOf(cells, shared) {
  const pool = { price: async (trade) => ({ converged: true, price: validate(trade), error: 0, warnings: [] }) };
  const [, [trade, , message]] = await bookOfCall([[Object.keys(cells), Object.values(cells)], items(shared)], {
    pool,
  });
  return message || trade;
}

// prettier-ignore
it.each([
  [{ "rateVols[1]": 0.03 }, { rateVols: [0.03, 0.02] }],
  [{ "rateVols[2]": 0 }, { rateVols: [0.01, 0] }],
  [{ "rateVols[1]": 0, "rateVols[2]": 0 }, { rateVols: [0, 0] }],
  [{ rateVols: 0 }, { rateVols: [0, 0] }],
  [{ "correlation[1,2]": 0, "correlation[2,3]": 0.5 }, { correlation: [[1, 0, 0.2], [0, 1, 0.5], [0.2, 0.5, 1]] }],
])("under fx, %j sets those entries and no others, also to 0", async (cells, terms) => {
  expect(await rowOf({ strike: 100, ...cells }, FX)).toEqual(validate({ ...FX, ...terms }));
});

it("leaves blank fx columns out of another model's row", async () => {
  expect(await rowOf({ strike: 100, "rateVols[1]": 0, "correlation[2,3]": 0 }, ONE)).toEqual(validate(ONE));
});

it("does not take the domestic entry for the foreign one too", async () => {
  expect(await rowOf({ "rateVols[1]": 0.03 }, { ...FX, rateVols: undefined })).toMatch("rateVols[2] has no value");
});

it.each([
  ["0.01,,0.1,0.2,0.3", "rateVols[2]: is blank"],
  ["0.01,0.02,0.1,,0.3", "correlation[1,3]: is blank"],
])("in a file, the blank in %s is missing and not 0", (fields, message) => {
  const header = "model,type,spots,strike,maturity,rate,vols,foreignRate,rateKappa,rateTheta";
  const entries = "rateVols[1],rateVols[2],correlation[1,2],correlation[1,3],correlation[2,3]";
  const [row] = openBook("-", `${header},${entries}\nfx,put,1,1,1,0,0.1,0,1,0,${fields}`).rows;
  expect(outcome(() => validate(row.read().trade))).toMatch(message);
});

it("under Kou, takes a wholly blank group of jumps to be absent", async () => {
  const own = { jumpIntensity: 1, jumpUpProbability: 0, jumpUpRate: 10, jumpDownRate: 5 };
  const market = { marketJumpIntensity: 0, marketJumpUpProbability: 0, marketJumpUpRate: 0, marketJumpDownRate: 0 };
  const kou = { ...ONE, model: "kou" };
  expect(await rowOf({ ...own, ...market }, kou)).toEqual(validate({ ...kou, ...own }));
  expect(await rowOf({ strike: 100, jumpIntensity: 0 }, { ...kou, ...own })).toMatchObject({ jumpIntensity: [0] });
});
