// Where only one asset can lead, a rainbow is an ordinary option, and the baskets' engine is the better one.
import type { ExerciseSchedule } from "../../models/timeline.js";
import { combinationSchemes } from "../combination/schemes.js";
import { combineStops } from "../lognormal/stop-totals.js";
import type { Rainbow, RainbowScheme } from "./rainbow.js";
import { exerciseAt } from "./riskless.js";

export function* singleAssetSchemes(rainbow: Rainbow, dates: ExerciseSchedule): Generator<RainbowScheme> {
  for (const scheme of combinationSchemes(rainbow, dates)) {
    yield {
      rainbow,
      problem: scheme.problem,
      floor: scheme.floor,
      plan: (isAdaptive) => scheme.plan(isAdaptive),
      absorb: (values) => scheme.absorb(values),
      grids: () => scheme.grids(),
      *sensitivities() {
        for (const { problem, jobs, weights } of scheme.sensitivities()) {
          yield {
            problem,
            jobs,
            aim: scheme.sensitivityAim,
            read(values) {
              const found = combineStops(values, weights, rainbow);
              return found.isExercised ? exerciseAt(rainbow, { time: 0 }) : found;
            },
          };
        }
      },
    };
  }
}
