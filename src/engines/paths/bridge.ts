// The Brownian bridge construction (Moskowitz and Caflisch 1996): the end of a path first, then points between those
// already drawn. The first normals then decide most of the path, and they get the best coordinates of a Sobol point.
import { type Floats, wordsOf, type Words } from "../simd/floats.js";
import { LANES, type Loops } from "./loops.js";

export class BrownianBridge {
  /** For each normal, in the order in which they are used: the variance that it adds to the nodes, roughly. */
  readonly importance: number[] = [];
  /** For each normal its node, and the known nodes to the left and the right. */
  private readonly nodes: Words;
  /** For each normal the weight of the right node, and its own deviation. Beside those, 1/√length for each step. */
  private readonly weights: Floats;
  private readonly path: Floats;

  /** @param isKey marks the nodes to draw before those around them */
  constructor(
    times: readonly number[],
    isKey: readonly boolean[],
    private readonly d: number,
    private readonly loops: Loops,
  ) {
    const steps = times.length - 1;
    this.nodes = wordsOf(loops, new Int32Array(3 * steps));
    this.weights = loops.floats(3 * steps);
    for (let k = 0; k < steps; k++) this.weights[3 * k + 2] = 1 / Math.sqrt(times[k + 1] - times[k]);
    this.path = loops.floats((steps + 1) * d * LANES);
    if (steps === 0) return;
    this.add([steps, 0, 0], 0, times[steps], 1);
    const spans = [[0, steps]];
    for (const [left, right] of spans) {
      if (right - left < 2) continue;
      const middle = (left + right) >> 1;
      let node = middle;
      for (let away = 0; middle + away < right; away++) {
        const key = [middle - away, middle + away].find((k) => k > left && isKey[k]);
        if (key === undefined) continue;
        node = key;
        break;
      }
      const share = (times[node] - times[left]) / (times[right] - times[left]);
      this.add([node, left, right], share, share * (times[right] - times[node]), (right - left) / steps);
      spans.push([left, node], [node, right]);
    }
  }

  private add(nodes: readonly number[], share: number, variance: number, reach: number): void {
    const place = this.importance.push(variance * reach) - 1;
    this.nodes.set(nodes, 3 * place);
    this.weights.set([share, Math.sqrt(variance)], 3 * place);
  }

  /** Turns a block of normals, from `first` on, into one of each step's increments over their deviation. */
  build(normals: Floats, first: number, out: Floats): void {
    this.loops.bridge(this.d, this.nodes, this.weights, normals, first, this.path, out);
  }
}
