// The meshes that engines refine through. Their spacing halves every second stage, so neighbours are not nested.

/** 2, 3, 4, 6, 8, 12, … */
export function finenessAt(stage: number): number {
  return (2 + (stage % 2)) * 2 ** Math.floor(stage / 2);
}
