// The built command against the record of each release.
import { describe, expect, it } from "vitest";
import { SHARE, tableBreaks, valueBreaks } from "./compare.js";
import { helpOf, releases, runOn } from "./surfaces.js";

describe.concurrent.each(await releases("command"))("the command of %s", (_, { flags, commands, runs }) => {
  it("keeps its commands and its own flags", async () => {
    const [kept, names] = [flags, Object.keys(commands)].map((list) => expect.arrayContaining(list));
    expect(await helpOf()).toEqual({ flags: kept, commands: names });
  });

  it.each(Object.entries(commands))("keeps the flags of %s", async (name, released) => {
    expect((await helpOf(name)).flags).toEqual(expect.arrayContaining(released));
  });

  it.each(runs)("gives $name the same status and output", async (run) => {
    const { status, stderr, output } = await runOn(run);
    expect(status, stderr).toBe(run.status);
    const breaks = Array.isArray(run.output[0]) ? tableBreaks : valueBreaks;
    expect(breaks(run.name, run.output, output, run.args.startsWith("cov") ? SHARE.exact : SHARE.greek)).toEqual([]);
  });
});
