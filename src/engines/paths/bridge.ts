// The Brownian bridge construction (Moskowitz and Caflisch 1996): the end of a path first, then points between those
// already drawn. The first normals then decide most of the path, and they get the best coordinates of a Sobol point.

export class BrownianBridge {
  /** For each normal, in the order in which they are used: the variance that it adds to the nodes, roughly. */
  readonly importance: number[] = [];
  /** For each normal its node, and the known nodes to the left and the right. */
  private readonly nodes: Int32Array;
  /** For each normal the weight of the right node, and its own deviation. */
  private readonly weights: Float64Array;
  private readonly perRoot: Float64Array;
  private readonly path: Float64Array;

  /** @param isKey marks the nodes to draw before those around them */
  constructor(times: readonly number[], isKey: readonly boolean[]) {
    const steps = times.length - 1;
    this.nodes = new Int32Array(3 * steps);
    this.weights = new Float64Array(2 * steps);
    this.perRoot = Float64Array.from(times.slice(1), (time, k) => 1 / Math.sqrt(time - times[k]));
    this.path = new Float64Array(steps + 1);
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
    this.weights.set([share, Math.sqrt(variance)], 2 * place);
  }

  /** Turns the normals from `first` on into each step's increment over its deviation, written `stride` apart from `at`. */
  build(normals: Float64Array, first: number, out: Float64Array, at: number, stride: number): void {
    const { nodes, weights, perRoot, path } = this;
    for (let j = 0; j < perRoot.length; j++) {
      const left = path[nodes[3 * j + 1]];
      path[nodes[3 * j]] =
        left + weights[2 * j] * (path[nodes[3 * j + 2]] - left) + weights[2 * j + 1] * normals[first + j];
    }
    for (let k = 0; k < perRoot.length; k++) out[at + k * stride] = (path[k + 1] - path[k]) * perRoot[k];
  }
}
