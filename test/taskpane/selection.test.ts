import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { followSelection } from "../../taskpane/selection.js";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** A call whose one argument is its price, or its message. */
const call = (answer) => ({ id: "SGPUT", args: [answer] });
const settle = () => vi.advanceTimersByTimeAsync(5000);

/** Follows one cell. `logged` is on record at its address; `made` is what it calls when it is recalculated. */
async function follow(cell, { logged = [], made = [] }) {
  const listeners = new Set();
  const listen = (listener) => (listeners.add(listener), () => listeners.delete(listener));
  const reports = [];
  function change(changes, calls = logged) {
    Object.assign(cell, changes);
    logged = calls;
    listeners.forEach((listener) => listener());
    return settle();
  }
  const recalculate = vi.fn(async () => {
    if (made.length === 0) return;
    setTimeout(() => {
      logged = structuredClone(made);
      listeners.forEach((listener) => listener());
    }, 100);
  });
  const stop = followSelection(
    {
      activeCell: async () => ({ address: "Sheet1!A1", busy: false, ...cell }),
      recalculate,
      onChange: listen,
      read: async () => ({ values: cell.spilled ?? [["#BUSY!"]] }),
    },
    {
      lastCalls: () => logged,
      onCall: listen,
      isShown: (id) => id === "SGPUT" || id === "SGBOOK",
      isBook: (id) => id === "SGBOOK",
      outcomeOf: async ({ id, args: [x] }) =>
        typeof x === "number" ? { id, result: { price: x } } : x && { id, problem: x },
    },
    (selection) => reports.push(selection),
  );
  await settle();
  return {
    change,
    stop,
    recalculate,
    count: () => reports.length,
    last: () => reports.at(-1),
    /** Every price and message that was ever reported. */
    shown: () => [...new Set(reports.flatMap(({ outcomes = [] }) => outcomes.map((o) => o.problem ?? o.result.price)))],
  };
}

test("a record that gives the cell's value is believed without recalculating", async () => {
  const pane = await follow({ formula: "=SGPUT(1)", value: 3 }, { logged: [call(3)] });
  expect(pane.last()).toMatchObject({ state: "priced", isValue: true });
  expect(pane.recalculate).not.toHaveBeenCalled();
});

test.each([
  ["a reopened workbook", "=SGPUT(1)", 3, [], [3]],
  ["another cell's price", "=SGPUT(1)", 3, [9], [3]],
  ["another cell's message", "=SGPUT(1)", "#VALUE!", ["theirs"], ["ours"]],
  ["a larger formula", "=SGPUT(1) + SGPUT(2)", 3, [3], [1, 2]],
])("%s: the cell is recalculated once, and only its own calls are shown", async (_, formula, value, logged, made) => {
  const pane = await follow({ formula, value }, { logged: logged.map(call), made: made.map(call) });
  expect(pane.last().state).toBe("priced");
  expect(pane.shown()).toEqual(made);
  expect(pane.recalculate).toHaveBeenCalledOnce();
});

test.each([
  ["its own record is believed", [[2, "#VALUE!"]], "priced"],
  ["another book's record is not", [[2.01, "#VALUE!"]], "unrecorded"],
  ["nor is one with other failed rows", [[2, 3]], "unrecorded"],
])("a book is never recalculated unasked: %s", async (_, rows, state) => {
  const book = { head: [["price", "value"], [2, new Error("bad")]] }; // prettier-ignore
  const cell = { formula: "=SGBOOK(A1:B9)", value: "price", spilled: [["price", "value"], ...rows] };
  const pane = await follow(cell, { logged: [{ ...call(2), book }] });
  expect(pane.last().state).toBe(state);
  expect(pane.recalculate).not.toHaveBeenCalled();
  await pane.change({}, [call(5)]);
  expect(pane.shown().at(-1)).toBe(5);
});

test("a call that was still running behind an old error is shown once it has failed", async () => {
  const pane = await follow({ formula: "=SGCOV(25)", value: "#VALUE!" }, {});
  const running = call(undefined);
  await pane.change({}, [running]);
  expect(pane.shown()).toEqual([]);
  running.args[0] = "too large";
  await pane.change({});
  expect(pane.shown()).toEqual(["too large"]);
});

test("a cell that makes no call gets no price, and is not recalculated for ever", async () => {
  const pane = await follow({ formula: "=SGPUT(B1)", value: "#REF!" }, { logged: [call(9)] });
  expect(pane.last().state).toBe("unexplained");
  expect(pane.shown()).toEqual([]);
  expect(pane.recalculate).toHaveBeenCalledOnce();
});

test("a call that disagrees with the cell is not shown", async () => {
  const pane = await follow({ formula: "=SGPUT(1)", value: 3 }, { made: [call(4)] });
  expect(pane.last().state).toBe("unexplained");
  expect(pane.shown()).toEqual([]);
});

test("an edit is followed through the wait, and a value that no call gave ends the price", async () => {
  const pane = await follow({ formula: "=IF(B1, SGPUT(1), 5)", value: null, busy: true }, {});
  await pane.change({}, [call(4)]);
  expect(pane.last().state).toBe("busy");
  await pane.change({ busy: false, value: 4 });
  expect(pane.shown()).toEqual([4]);
  expect(pane.recalculate).not.toHaveBeenCalled();
  await pane.change({ value: 5 });
  expect(pane.last().state).toBe("unexplained");
});

test("other cells are left alone, and so is every cell once the pane has closed", async () => {
  const pane = await follow({ formula: "=SUM(1)", value: 3 }, { logged: [call(3)] });
  pane.stop();
  await pane.change({ formula: "=SGPUT(1)", value: 7 });
  expect(pane.last().state).toBe("other");
  expect(pane.recalculate).not.toHaveBeenCalled();
});

test("events that change nothing in the cell are not reported", async () => {
  const pane = await follow({ formula: "=SGPUT(1)", value: 3 }, { logged: [call(3)] });
  const count = pane.count();
  await pane.change({});
  expect(pane.count()).toBe(count);
});

test("a book is calculated again only if it shows an error", async () => {
  const pane = await follow({ formula: "=SGBOOK(A1:F9)", value: "price" }, { made: [call("why")] });
  expect(pane.recalculate).not.toHaveBeenCalled();
  await pane.change({ value: "#VALUE!" });
  expect(pane.shown()).toEqual(["why"]);
});

test("a cursor inside a table keeps to its formula while the table is gone, so it is recalculated only once", async () => {
  const table = { address: "Sheet1!A1", formula: "=SGPUT(B1:B2)", value: "price", cursor: "Sheet1!A2" };
  const pane = await follow({ ...table }, { made: [call(3)] });
  await pane.change({ address: table.cursor, formula: undefined, value: null, cursor: undefined });
  expect(pane.last()).toMatchObject({ state: "busy", cell: { address: table.address } });
  await pane.change(table);
  expect(pane.last().state).toBe("priced");
  expect(pane.recalculate).toHaveBeenCalledOnce();
});
