// Stein and Stein: the volatility is |y|, with dy = κ(θ − y) dt + ξ dZ. At ρ = 0 it is Schöbel and Zhu's model.
import { SIGNED_VOLATILITY } from "./schobelzhu.js";
import { withVolatility } from "./volatility.js";

export const steinstein = withVolatility({
  ...SIGNED_VOLATILITY,
  volatility: Math.abs,
  axis: (factor, maturity, reach) => ({ ...SIGNED_VOLATILITY.axis(factor, maturity, reach), kink: 0 }),
});
