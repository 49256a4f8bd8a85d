// The meshes that engines refine through. Their spacing halves every second level, so neighbours are not nested.

/** 2, 3, 4, 6, 8, 12, … */
export function finenessAt(meshLevel: number): number {
  return (2 + (meshLevel % 2)) * 2 ** Math.floor(meshLevel / 2);
}
