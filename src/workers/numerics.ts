// The only place where the workers meet the pricing code. Nothing on the main thread may import it.
import { further, withFurther } from "../pricing/further.js";
import { answer } from "../pricing/run.js";
import { load, start, type Task } from "../pricing/tasks.js";
import type { Numerics } from "./service.js";

export const numerics: Numerics = {
  load,
  withEngines: withFurther,
  complete: () => withFurther(further),
  start: (kind, input) => start({ kind, input } as Task),
  answer,
};
