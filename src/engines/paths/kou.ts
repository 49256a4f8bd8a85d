// Kou's jumps on top of Black–Scholes steps. Each takes effect at the end of its step, which is exact on the nodes. They
// are drawn at the frame's rates and weighted by their likelihood, so a bump of an intensity adds or removes none.
import { sum } from "../../math/vectors.js";
import { momentParts, perYear } from "../../models/jumps.js";
import { jumpsOf } from "../../models/kou.js";
import type { JumpSize } from "../../models/model.js";
import type { ResolvedTrade } from "../../models/resolved-trade.js";
import type { Draws } from "./draws.js";
import type { Frame } from "./frame.js";
import { lognormalPath } from "./lognormal.js";
import type { Motions } from "./motions.js";
import type { Path } from "./path.js";

/** The quantile of a jump's size. */
function sizeAt({ upProbability, upRate, downRate }: JumpSize, uniform: number): number {
  const down = 1 - upProbability;
  return uniform < down ? Math.log(uniform / down) / downRate : -Math.log((1 - uniform) / upProbability) / upRate;
}

export function kouPath(trade: ResolvedTrade, motions: Motions, { jumpCounts }: Frame, draws: Draws): Path {
  const d = trade.market.spots.length;
  const diffusion = lognormalPath(trade, motions);
  const { logs } = diffusion;
  const { times, span } = motions;
  const sources = jumpsOf(trade.model.parameters);
  const rates = trade.market.spots.map((_, i) => perYear(sources, i, (size) => sum(momentParts(size, 1)) - 1));
  const compensation = logs.map((_, at) => rates[at % d] * times[Math.floor(at / d)]);
  const ofNone = Math.exp(sum(jumpCounts) - trade.product.maturity * sum(sources.map(({ intensity }) => intensity)));
  const [jumps, totals] = [new Float64Array(logs.length), new Float64Array(logs.length)];
  const step = () => {
    let likelihood = ofNone * diffusion.step();
    for (let at = d; at < jumps.length; at++) jumps[at] = 0;
    for (let n = 0; n < draws.jumpCount; n++) {
      const drawn = draws.jumps[n];
      const { intensity, sizes } = sources[drawn.source];
      const k = Math.floor(drawn.step / span);
      likelihood *= (intensity * (times[k + 1] - times[k])) / (span * drawn.share * jumpCounts[drawn.source]);
      for (let j = 0; j < sizes.length; j++) jumps[(k + 1) * d + sizes[j].axis] += sizeAt(sizes[j], drawn.sizes[j]);
    }
    for (let at = d; at < logs.length; at++) {
      totals[at] = totals[at - d] + jumps[at];
      logs[at] += totals[at] - compensation[at];
    }
    return likelihood;
  };
  return { ...diffusion, jumps, step };
}
