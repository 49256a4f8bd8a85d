import { expect, it } from "vitest";
import { ladderTable } from "../../functions/risk-tables.js";

it.each([
  ["theta", "theta (term)"],
  ["kappa", "kappa"],
])("heads a ladder over %s with %s, which is no Greek's name", (name, heading) => {
  const columns = [{ measure: { name: "theta", at: [] }, label: "theta" }];
  expect(ladderTable({ name, values: [0.04], columns, rows: [[-2]] })[0]).toEqual([heading, "theta"]);
});
