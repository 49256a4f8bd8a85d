// How the trade's terms were read: a note's schedule, and a market that is more than a few flat numbers.
import type { Trade } from "../../src/terms/trade.js";
import { pool } from "../pool.js";
import { useAnswer } from "../ui/answer.js";
import { Notice } from "../ui/controls.js";
import { MarketRead } from "./market.js";
import { NoteRead } from "./note.js";

export interface ReadingProps {
  readonly trade: Trade;
  readonly assetNames?: readonly string[];
  readonly part: "schedule" | "market";
}

export function Reading({ trade, assetNames, part }: ReadingProps) {
  const { value: outline, failure } = useAnswer(
    (signal) => pool.run({ kind: "outline", input: trade }, { signal }),
    [trade],
  );
  if (!outline) {
    return failure ? (
      <section>
        <Notice tone="bad">{failure.message}</Notice>
      </section>
    ) : null;
  }
  if (part === "market") return <MarketRead {...{ trade, outline, assetNames }} />;
  return outline.note && outline.maturity > 0 ? <NoteRead trade={trade} outline={outline} note={outline.note} /> : null;
}
