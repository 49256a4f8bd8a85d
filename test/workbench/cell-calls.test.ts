import { expect, test, vi } from "vitest";
import { CellCalls } from "../../workbench/cell-calls.js";

const A1 = { unitId: "book", sheetId: "sheet", row: 0, column: 0 };

function setUp() {
  const ready = vi.fn();
  const calls = new CellCalls(ready);
  const started = {};
  /** One calculation, in which A1 makes these calls. */
  function evaluate(...signatures) {
    const results = signatures.map((signature) =>
      calls.resultOf(A1, signature, () => {
        const call = (started[signature] = { cancel: vi.fn() });
        return { cancel: call.cancel, result: new Promise((resolve) => (call.end = async (x) => resolve([[x]]))) };
      }),
    );
    calls.endCalculation(() => true);
    return results;
  }
  return { calls, ready, started, evaluate };
}

test("a cell is evaluated again once, when its last call ends", async () => {
  const { ready, started, evaluate } = setUp();
  expect(evaluate("a", "b")).toEqual([undefined, undefined]);
  await started.a.end(1);
  expect(ready).not.toHaveBeenCalled();
  await started.b.end(2);
  expect(evaluate("a", "b")).toEqual([[[1]], [[2]]]);
  expect(ready).toHaveBeenCalledExactlyOnceWith(A1);
});

test("a superseded call is cancelled, and its late result ignored", async () => {
  const { ready, started, evaluate } = setUp();
  evaluate("old");
  evaluate("new");
  expect(started.old.cancel).toHaveBeenCalledOnce();
  expect(started.new.cancel).not.toHaveBeenCalled();
  await started.old.end(1);
  expect(ready).not.toHaveBeenCalled();
});

test("a result that arrives before its predecessor is dropped is still delivered", async () => {
  const { calls, ready, evaluate } = setUp();
  evaluate("old");
  await calls.resultOf(A1, "new", () => ({ result: Promise.resolve([[1]]), cancel() {} }));
  calls.endCalculation(() => true);
  expect(ready).toHaveBeenCalledOnce();
});

test("nothing is kept of calls that a cell no longer makes", async () => {
  const { calls, started, evaluate } = setUp();
  evaluate("a");
  await started.a.end(1);
  evaluate("b");
  expect(evaluate("a")).toEqual([undefined]);
  evaluate();
  expect(calls.places()).toEqual([]);
});
