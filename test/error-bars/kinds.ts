// Every kind of trade that has an independent price. A kind is one entry in a file of kinds/:
//   name: { count, draw: (seed) => trade, truth: (trade, seed) => ({ price, error }) }
// where `count` is how many `npm run check:errors` draws, and `error` is the independent price's own.
import { AVERAGES } from "./kinds/averages.js";
import { BASKETS } from "./kinds/baskets.js";
import { DATED } from "./kinds/dated.js";
import { EARLY_EXERCISE } from "./kinds/early-exercise.js";
import { GRID_NOTES } from "./kinds/grid-notes.js";
import { LOCAL_VOLATILITY } from "./kinds/local-volatility.js";
import { MARKETS } from "./kinds/markets.js";
import { MIXING } from "./kinds/mixing.js";
import { MODELS } from "./kinds/models.js";
import { ONE_ASSET } from "./kinds/one-asset.js";
import { PATHS } from "./kinds/paths.js";
import { SMILE_PATHS } from "./kinds/smile-paths.js";
import { RAINBOWS } from "./kinds/rainbows.js";

export const KINDS = {
  ...ONE_ASSET,
  ...BASKETS,
  ...EARLY_EXERCISE,
  ...RAINBOWS,
  ...MODELS,
  ...MARKETS,
  ...PATHS,
  ...MIXING,
  ...AVERAGES,
  ...DATED,
  ...GRID_NOTES,
  ...LOCAL_VOLATILITY,
  ...SMILE_PATHS,
};
