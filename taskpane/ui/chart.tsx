// A uPlot chart that fills the pane's width and follows its theme.
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type uPlot from "uplot";
import { formatPercent } from "../format.js";
import { useAnswer } from "./answer.js";
import { FONT, type Palette, usePalette } from "./theme.js";
import { loadUPlot } from "./uplot.js";

export const HEIGHT = 164;
const TICK_FONT = `11px ${FONT}`;

export interface Plot extends Pick<uPlot.Options, "bands" | "scales"> {
  readonly data: uPlot.AlignedData;
  /** One for each row of the data after the first. */
  readonly series: readonly uPlot.Series[];
  /** Below, on the left, and perhaps on the right. */
  readonly axes: readonly uPlot.Axis[];
  /** Dashed lines up the plot. */
  readonly rules?: readonly { readonly x: number; readonly colour: string }[];
}

function drawRules(chart: uPlot, rules: Plot["rules"] = []): void {
  const { ctx, bbox } = chart;
  ctx.save();
  ctx.lineWidth = 1.5 * devicePixelRatio;
  ctx.setLineDash([4 * devicePixelRatio, 3 * devicePixelRatio]);
  for (const { x, colour } of rules) {
    const left = chart.valToPos(x, "x", true);
    ctx.strokeStyle = colour;
    ctx.beginPath();
    ctx.moveTo(left, bbox.top);
    ctx.lineTo(left, bbox.top + bbox.height);
    ctx.stroke();
  }
  ctx.restore();
}

/** Just wide enough for the longest tick. */
const fitTicks: uPlot.Axis.Size = (_, values) =>
  10 + 6.4 * Math.max(2, ...(values ?? []).map((value) => String(value ?? "").length));

function optionsOf({ series, axes, scales, bands }: Plot, palette: Palette, width: number): uPlot.Options {
  const common: uPlot.Axis = { stroke: palette.text, font: TICK_FONT, ticks: { show: false }, gap: 4 };
  const grid = { stroke: palette.line, width: 1 };
  const below = { size: 20, labelSize: 16, labelFont: TICK_FONT, space: 36, grid: { show: false } };
  return {
    width,
    height: HEIGHT,
    padding: [8, axes.length > 2 ? 0 : 12, 0, 0],
    legend: { show: false },
    cursor: { y: false, drag: { x: false, y: false }, points: { show: false } },
    scales: { ...scales, x: { time: false, ...scales?.x } },
    series: [{}, ...series],
    bands,
    axes: axes.map((axis, i) => ({ ...common, ...(i === 0 ? below : { size: fitTicks, space: 24, grid }), ...axis })),
  };
}

interface Props {
  readonly title: string;
  /** What the chart shows, in words. It is also all that a screen reader gets. */
  readonly caption: string;
  readonly plot: (palette: Palette, paths: typeof uPlot.paths) => Plot;
  /** The chart is drawn again when one of these changes. */
  readonly inputs: readonly unknown[];
  /** Replaces the caption while the pointer is over a point. */
  readonly describe?: (index: number) => string;
  /** The names of the series, in the palette's order. */
  readonly legend?: readonly string[];
  /** Their places in the palette, if they are not in its order. */
  readonly colours?: readonly number[];
}

export function Chart({ title, caption, plot, inputs, describe, legend = [], colours }: Props) {
  const palette = usePalette();
  const box = useRef<HTMLDivElement>(null);
  const [pointed, setPointed] = useState<number>();
  const { value: Plotter, failure } = useAnswer(loadUPlot, []);
  useLayoutEffect(() => {
    if (!Plotter) return undefined;
    const element = box.current!;
    let chart: uPlot | undefined;
    // A hidden view has no width, and draws nothing until it has one.
    const observer = new ResizeObserver(() => {
      const width = element.clientWidth;
      if (width === 0 || width === chart?.width) return;
      if (chart) return chart.setSize({ width, height: HEIGHT });
      const drawn = plot(palette, Plotter.paths);
      const hooks = {
        setCursor: [({ cursor }: uPlot) => setPointed(cursor.idx ?? undefined)],
        drawAxes: [(made: uPlot) => drawRules(made, drawn.rules)],
      };
      chart = new Plotter({ ...optionsOf(drawn, palette, width), hooks }, drawn.data, element);
    });
    observer.observe(element);
    return () => {
      observer.disconnect();
      chart?.destroy();
      setPointed(undefined);
    };
  }, [Plotter, palette, ...inputs]);
  return (
    <figure>
      <h3>{title}</h3>
      <div ref={box} class="chart" style={{ height: `${HEIGHT}px` }} role="img" aria-label={`${title}. ${caption}`} />
      {failure && <p class="hint wrong">The chart could not be loaded. {failure.message}</p>}
      {legend.length > 1 && (
        <ul class="legend">
          {legend.map((name, i) => (
            <li key={i} style={{ "--swatch": palette.series[colours?.[i] ?? i % palette.series.length] }}>
              {name}
            </li>
          ))}
        </ul>
      )}
      <figcaption>
        <span style={{ visibility: pointed !== undefined && describe ? "hidden" : undefined }}>{caption}</span>
        {pointed !== undefined && describe && <span>{describe(pointed)}</span>}
      </figcaption>
    </figure>
  );
}

/** Steps between ticks for an axis of whole numbers. */
export const WHOLE_STEPS = [1, 2, 5, 10, 20, 50, 100, 200, 500];

export const PERCENTS: uPlot.Axis = { values: (_, ticks) => ticks.map((share) => formatPercent(share, 3)) };

export function line(color: string, hasPoints = true): uPlot.Series {
  return { stroke: color, width: 2, pxAlign: 0, points: { show: hasPoints, size: 5, fill: color } };
}
