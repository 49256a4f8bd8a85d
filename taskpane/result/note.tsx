// A note's schedule with its barriers, and how it is expected to end.
import type uPlot from "uplot";
import type { NoteOutline, Outline } from "../../src/pricing/outline.js";
import type { Trade } from "../../src/terms/trade.js";
import { formatPercent, plural } from "../format.js";
import { Chart, line, PERCENTS } from "../ui/chart.js";
import { capitalised } from "../words.js";
import { Ending } from "./ending.js";
import { MARKS } from "./profile.js";
import { rangeOf, scheduleRange, timeAxis, when } from "./time-axis.js";

/** With more dates than this, a barrier is drawn as a line. */
const MOST_MARKED = 40;
const LEAST_SPAN = 0.2;

interface Mark {
  readonly name: string;
  /** In the palette. */
  readonly colour: number;
  readonly levels: ReadonlyMap<number, number>;
  /** The size of its points. A level that holds at all times has none. */
  readonly size?: number;
}

function marksOf({ level, observations, knockIn }: NoteOutline, maturity: number): Mark[] {
  const throughout = (value: number) => new Map([0, maturity].map((time) => [time, value]));
  const observed = (levelOf: (observation: (typeof observations)[number]) => number | undefined) =>
    new Map(observations.filter(levelOf).map((one) => [one.time, levelOf(one) ?? 0]));
  const watched = knockIn?.times && new Map(knockIn.times.map((time) => [time, knockIn.level]));
  const mark = (term: keyof typeof MARKS) => ({ name: capitalised(MARKS[term].name), colour: MARKS[term].colour });
  // Barriers often coincide, so each has smaller points than the one before.
  const marks: (Mark | undefined)[] = [
    { ...mark("autocallBarrier"), size: 9, levels: observed(({ autocallBarrier }) => autocallBarrier) },
    { ...mark("couponBarrier"), size: 7, levels: observed(({ coupon, couponBarrier }) => coupon && couponBarrier) },
    knockIn && { ...mark("knockIn"), size: watched && 5, levels: watched ?? throughout(knockIn.level) },
    { name: "Today", colour: 0, levels: throughout(level) },
  ];
  return marks.filter((one): one is Mark => Boolean(one?.levels.size));
}

function captionOf({ level, knockIn, isKnockedIn, callTimes }: NoteOutline, maturity: number): string {
  const { times } = knockIn ?? {};
  const watched = !times
    ? "continuously"
    : times[0] === maturity
      ? "at maturity"
      : `on ${plural(times.length, "date")}`;
  return [
    `The underlying is at ${formatPercent(level)} today.`,
    isKnockedIn && "The note is knocked in.",
    knockIn && `The knock-in at ${formatPercent(knockIn.level, 2)} is watched ${watched}.`,
    callTimes.length > 0 && `The issuer may call on ${plural(callTimes.length, "date")}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function seriesOf({ name, size, levels }: Mark, colour: string): uPlot.Series {
  const isMarked = size !== undefined && levels.size <= MOST_MARKED;
  const points = { show: isMarked, size, fill: colour, stroke: colour, width: 1 };
  const dash = name === "Today" ? [5, 4] : undefined;
  return { ...line(colour), points, dash, spanGaps: true, width: isMarked ? 0 : dash ? 1.5 : 2 };
}

function Schedule({ outline, note }: { outline: Outline; note: NoteOutline }) {
  const { maturity } = outline;
  const marks = marksOf(note, maturity);
  const times = [...new Set(marks.flatMap(({ levels }) => [...levels.keys()]))].sort((a, b) => a - b);
  function describe(k: number): string {
    const here = marks.filter(({ levels, name }) => levels.has(times[k]) && (name !== "Today" || k === 0));
    const texts = here.map(
      ({ name, levels }) => `${name.toLowerCase()} ${formatPercent(levels.get(times[k]) ?? 0, 2)}`,
    );
    return `${when(outline, times[k])}: ${texts.join(", ")}`;
  }
  return (
    <Chart
      title="Barriers, as shares of the initial level"
      caption={captionOf(note, maturity)}
      legend={marks.map(({ name }) => name)}
      colours={marks.map(({ colour }) => colour)}
      describe={describe}
      inputs={[outline]}
      plot={({ series }) => ({
        data: [times, ...marks.map(({ levels }) => times.map((time) => levels.get(time) ?? null))],
        series: marks.map((mark) => seriesOf(mark, series[mark.colour])),
        scales: {
          x: { range: scheduleRange(outline) },
          y: {
            range: rangeOf(
              marks.flatMap(({ levels }) => [...levels.values()]),
              LEAST_SPAN,
            ),
          },
        },
        axes: [timeAxis(outline), PERCENTS],
      })}
    />
  );
}

export function NoteRead({ trade, outline, note }: { trade: Trade; outline: Outline; note: NoteOutline }) {
  return (
    <section>
      <h2>Schedule</h2>
      <Schedule outline={outline} note={note} />
      <Ending trade={trade} outline={outline} />
    </section>
  );
}
