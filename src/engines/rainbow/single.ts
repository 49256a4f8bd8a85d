// Where only one asset can lead, a rainbow is an ordinary option, and the baskets' engine is the better one.
import { norm } from "../../math/vectors.js";
import type { LognormalSum } from "../../models/lognormal-sum.js";
import type { ExerciseSchedule } from "../certain.js";
import { combinationSchemes } from "../combination/schemes.js";
import { combineSensitivities } from "../lognormal/leg-sensitivities.js";
import { type Rainbow, type RainbowScheme } from "./rainbow.js";
import { exerciseAt } from "./riskless.js";

export function* singleAssetSchemes(rainbow: Rainbow, dates: ExerciseSchedule): Generator<RainbowScheme> {
  const [asset, strike] = rainbow.legs;
  const legs: LognormalSum = {
    amounts: Float64Array.of(rainbow.direction * asset.amount, -rainbow.direction * strike.amount),
    yields: Float64Array.of(asset.yield, strike.yield),
    axes: [Float64Array.of(norm(asset.loading), 0)],
  };
  for (const scheme of combinationSchemes(legs, dates)) {
    yield {
      rainbow,
      problem: scheme.problem,
      floor: scheme.floor,
      plan: (isSteered) => scheme.plan(isSteered),
      absorb: (values) => scheme.absorb(values),
      grids: () => scheme.grids(),
      *sensitivities() {
        for (const { problem, jobs, weights } of scheme.sensitivities(false)) {
          yield {
            problem,
            jobs,
            aim: scheme.sensitivityAim,
            read(values) {
              const found = combineSensitivities(values, weights, 1);
              return found.isExercised ? exerciseAt(rainbow, { time: 0 }) : found;
            },
          };
        }
      },
    };
  }
}
