// The comparisons pass an addition and fail a break.
import { expect, it } from "vitest";
import { formulaBreaks, signatureBreaks, tableBreaks, valueBreaks } from "./compare.js";

const parameter = (name, more = {}) => ({ name, type: "any", optional: false, repeating: false, ...more });
const [a, b, optional] = [parameter("a"), parameter("b"), parameter("c", { optional: true })];
const signature = (parameters, options = {}) => ({ id: "F", parameters, options: { cancelable: true, ...options } });

it("lets a function gain an optional last parameter, and nothing else", () => {
  const was = signature([a, b]);
  for (const is of [was, signature([a, b, optional]), signature([a, { ...b, optional: true }])]) {
    expect(signatureBreaks(was, is)).toEqual([]);
  }
  const changed = [[b, a], [a], [a, b, parameter("c")], [a, optional, b], [a, { ...b, type: "number" }]];
  const broken = [undefined, signature([a, b], { volatile: true }), ...changed.map((list) => signature(list))];
  for (const is of broken) expect(signatureBreaks(was, is)).not.toEqual([]);
  const repeating = { ...b, repeating: true };
  expect(signatureBreaks(signature([repeating]), signature([repeating, optional]))).not.toEqual([]);
  expect(signatureBreaks(signature([optional]), signature([parameter("c")]))).not.toEqual([]);
});

it("holds a result's fields, and its price within the two bars", () => {
  const was = { price: 10, error: 1e-3, method: "quadrature", converged: true, delta: [0.5, 0.1] };
  const breaks = (changes) => valueBreaks("trade", was, { ...was, ...changes }, 0.02);
  expect(breaks({ price: 10.0015, method: "analytic", delta: [0.505, 0.105], warnings: [] })).toEqual([]);
  const broken = [
    { price: 10.003 },
    { price: NaN },
    { price: 11, error: 1 },
    { method: undefined },
    { converged: false },
  ];
  for (const changes of [...broken, { delta: [0.1, 0.5] }, { delta: [0.5] }]) expect(breaks(changes)).not.toEqual([]);
});

it("lets a table gain columns only on its right", () => {
  const table = (text) => text.split(";").map((row) => row.split(",").map((cell) => Number(cell) || cell));
  const breaks = (text) => tableBreaks("book", table("id,price,error,message;A,5,1e-3,"), table(text), 0.02);
  expect(breaks("id,price,error,message,value;A,5.001,1e-4,a warning,50")).toEqual([]);
  const moved = ["id,price,value,error,message;A,5,50,1e-3,", "id,price,error;A,5,1e-3", "id,price,error,message"];
  for (const text of [...moved, "id,price,error,message;A,5.01,1e-3,", "id,price,error,message;B,5,1e-3,"]) {
    expect(breaks(text), text).not.toEqual([]);
  }
});

it("fails a formula whose price moves, spills or is refused", () => {
  const was = { shown: 5, errors: [[1e-3]] };
  const breaks = (shown) => formulaBreaks("=SGPRICE(A1:B9)", was, { ...was, shown });
  expect(breaks(5.0015)).toEqual([]);
  for (const shown of [5.003, [[5]], { error: "#VALUE!" }]) expect(breaks(shown)).not.toEqual([]);
});
