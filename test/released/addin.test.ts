// The built add-in, in Microsoft's runtime, against the record of each release.
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { openExcel } from "../support/office-runtime.js";
import { formulaBreaks, signatureBreaks } from "./compare.js";
import { evaluate } from "./formulas.js";
import { addinSurface, releases } from "./surfaces.js";

let excel;
beforeAll(() => void (excel = openExcel()));
afterAll(() => excel.close());

describe.concurrent.each(await releases("addin"))("the add-in of %s", (_, { id, hasNamespace, functions, sheets }) => {
  it("keeps its identity, and each function's signature", async () => {
    const built = await addinSurface();
    expect(built).toMatchObject({ id, hasNamespace });
    const now = new Map(built.functions.map((entry) => [entry.id, entry]));
    expect(functions.flatMap((was) => signatureBreaks(was, now.get(was.id)))).toEqual([]);
  });

  it.each(sheets)("shows the same in the sheet $name, on the desktop and the web", async ({ cells, formulas }) => {
    const breaks = [0, null].flatMap((blank) =>
      formulas.map(async (was) => formulaBreaks(was.formula, was, await evaluate(excel, was.formula, cells, blank))),
    );
    expect((await Promise.all(breaks)).flat()).toEqual([]);
  });
});
