// A labelled matrix of colours with a cursor. The colours are a canvas of one pixel a cell, so 500 × 500 costs little.
import type { Ref } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { type Palette, type Rgb, usePalette } from "./theme.js";

export type Spot = readonly [row: number, column: number];

interface Props {
  readonly label: string;
  readonly rows: readonly string[];
  readonly columns: readonly string[];
  /** One that keeps its label when there is no room for all. */
  readonly labelledColumn?: number;
  /** For each cell, from −1 to 1. Undefined leaves it empty. */
  readonly heat: readonly (readonly (number | undefined)[])[];
  /** Written in the cells, where they have room. */
  readonly text?: (row: number, column: number) => string;
  readonly cursor: Spot;
  readonly onMove: (spot: Spot) => void;
  /** Marks the cursor's mirror image too. */
  readonly isSymmetric?: boolean;
  /** Enter, a double click, or the first key of a number. */
  readonly onEdit?: () => void;
  /** The cursor's cell in words, for a screen reader. */
  readonly spoken: string;
  /** The ends of the colour scale: their heat, and what they stand for. */
  readonly scale: readonly [readonly [number, string], readonly [number, string]];
  readonly mapRef?: Ref<HTMLDivElement>;
}

/** In pixels. */
const SIZE = { row: 26, map: 400, label: 13, letter: 6.2 };
const MOST_ROWS_WITH_TEXT = 24;
const MOST_LETTERS_ACROSS = 36;

function colourOf(heat: number, { heat: [low, middle, high] }: Palette): Rgb {
  const [end, share] = [heat < 0 ? low : high, Math.min(Math.abs(heat), 1)];
  const mix = (k: number) => Math.round(middle[k] + share * (end[k] - middle[k]));
  return [mix(0), mix(1), mix(2)];
}

export function HeatCanvas({ heat }: Pick<Props, "heat">) {
  const palette = usePalette();
  const canvas = useRef<HTMLCanvasElement>(null);
  const [width, height] = [heat[0].length, heat.length];
  useLayoutEffect(() => {
    const image = new ImageData(width, height);
    heat.forEach((row, i) =>
      row.forEach((value, j) => {
        if (value === undefined) return;
        image.data.set(colourOf(value, palette), 4 * (i * width + j));
        image.data[4 * (i * width + j) + 3] = 255;
      }),
    );
    canvas.current?.getContext("2d")?.putImageData(image, 0, 0);
  }, [heat, palette]);
  return <canvas ref={canvas} class="heat" width={width} height={height} />;
}

/** The labels that have room: all, or every 2nd, 5th, 10th and so on. */
function thinned(labels: readonly string[], room: number, needed: number, kept = -1): (readonly [number, string])[] {
  const step = [1, 2, 5, 10, 20, 50, 100].find((n) => n * room >= needed) ?? Math.ceil(needed / room);
  return labels.map((text, i) => [i, text] as const).filter(([i]) => (i - kept) % step === 0);
}

const longest = (texts: readonly string[]) => texts.reduce((most, { length }) => Math.max(most, length), 1);
const percent = (share: number) => `${100 * share}%`;

export function HeatMap(props: Props) {
  const { label, rows, columns, heat, text, cursor, onMove, isSymmetric, onEdit, spoken, scale, mapRef } = props;
  const palette = usePalette();
  const top = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(200);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => contentRect.width > 0 && setWidth(contentRect.width));
    observer.observe(top.current!);
    return () => observer.disconnect();
  }, []);

  const [height, across] = [Math.min(SIZE.row, SIZE.map / rows.length), width / columns.length];
  const mayHaveText = text && rows.length <= MOST_ROWS_WITH_TEXT && across >= 4 * SIZE.letter;
  const texts = mayHaveText ? rows.flatMap((_, i) => columns.map((_, j) => text(i, j))) : [];
  const isLegible = longest(texts) * SIZE.letter <= across;
  const within = (k: number, count: number) => Math.max(0, Math.min(Math.floor(k), count - 1));
  const move = (i: number, j: number) => onMove([within(i, rows.length), within(j, columns.length)]);
  const [row, column] = cursor;

  function onKeyDown(event: KeyboardEvent): void {
    const targets: Record<string, Spot> = {
      ArrowUp: [row - 1, column],
      ArrowDown: [row + 1, column],
      ArrowLeft: [row, column - 1],
      ArrowRight: [row, column + 1],
      Home: [row, 0],
      End: [row, Infinity],
      PageUp: [row - 10, column],
      PageDown: [row + 10, column],
    };
    const target = targets[event.key];
    if (target || event.key === "Enter") event.preventDefault();
    if (target) move(...target);
    else if (/^([\d.-]|Enter|F2)$/.test(event.key)) onEdit?.();
  }

  function onClick({ currentTarget, clientX, clientY }: MouseEvent): void {
    const box = (currentTarget as HTMLElement).getBoundingClientRect();
    move((rows.length * (clientY - box.top)) / box.height, (columns.length * (clientX - box.left)) / box.width);
  }

  const frame = (i: number, j: number) => ({
    top: percent(i / rows.length),
    left: percent(j / columns.length),
    width: percent(1 / columns.length),
    height: percent(1 / rows.length),
  });
  const [[low, lowText], [high, highText]] = scale;
  const stops = [low, ...(low * high < 0 ? [0] : []), high].map(
    (value) => `rgb(${colourOf(value, palette).join()}) ${percent((value - low) / (high - low || 1))}`,
  );

  return (
    <div class="heat-map">
      <div class="top" ref={top} aria-hidden="true">
        {thinned(columns, across, longest(columns) * SIZE.letter + 6, props.labelledColumn).map(([j, name]) => (
          <span key={j} class={j === column ? "on" : undefined} style={{ left: percent((j + 0.5) / columns.length) }}>
            {name}
          </span>
        ))}
      </div>
      <div class="side" aria-hidden="true">
        {thinned(rows, height, SIZE.label).map(([i, name]) => (
          <div key={i} data-name={name}>
            <span class={i === row ? "on" : undefined} title={name} style={{ top: `${(i + 0.5) * height}px` }}>
              {name}
            </span>
          </div>
        ))}
      </div>
      <div
        ref={mapRef}
        class="cells"
        style={{ height: `${height * rows.length}px` }}
        tabIndex={0}
        role="application"
        aria-roledescription="heat map"
        aria-label={`${label}. The arrow keys move${onEdit ? ", and Enter edits" : ""}.`}
        onKeyDown={onKeyDown}
        onClick={onClick}
        onDblClick={onEdit}
      >
        <HeatCanvas heat={heat} />
        <div class="texts" style={{ gridTemplateColumns: `repeat(${columns.length}, 1fr)` }} aria-hidden="true">
          {isLegible && texts.map((cell, k) => <span key={k}>{cell}</span>)}
        </div>
        {isSymmetric && row !== column && <div class="cursor mirror" style={frame(column, row)} />}
        <div class="cursor" style={frame(row, column)} />
      </div>
      <div class="scale" aria-hidden="true">
        {lowText}
        <span style={{ background: `linear-gradient(to right, ${stops.join()})` }} />
        {highText}
      </div>
      <p class="unseen" aria-live="polite">
        {spoken}
      </p>
    </div>
  );
}

/** A heat map that is only read. The cursor's cell is spelt out under it. */
export function ReadOnlyMap(
  props: Omit<Props, "cursor" | "onMove" | "spoken"> & { start?: Spot; describe: (...spot: Spot) => string },
) {
  const { start = [0, 0], describe, ...rest } = props;
  const [[i, j], setCursor] = useState(start);
  const cursor: Spot = [Math.min(i, rest.rows.length - 1), Math.min(j, rest.columns.length - 1)];
  return (
    <>
      <HeatMap {...rest} cursor={cursor} onMove={setCursor} spoken={describe(...cursor)} />
      <p class="readout" aria-hidden="true">
        {describe(...cursor)}
      </p>
    </>
  );
}

/** Heats that put 0 in the middle and the largest size at an end. */
export function signedHeat(matrix: readonly (readonly number[])[]): { heat: number[][]; largest: number } {
  const largest = matrix.reduce((most, row) => row.reduce((m, x) => Math.max(m, Math.abs(x)), most), 0);
  return { heat: matrix.map((row) => row.map((x) => (largest > 0 ? x / largest : 0))), largest };
}

/** The labels of a matrix with a row and a column for each asset. Where names do not fit across, numbers stand for them. */
export function assetLabels(names: readonly string[]): Pick<Props, "rows" | "columns"> {
  if ((names.length + 1) * (longest(names) + 1) <= MOST_LETTERS_ACROSS) return { rows: names, columns: names };
  return { rows: names.map((name, i) => `${i + 1} ${name}`), columns: names.map((_, i) => String(i + 1)) };
}
