// The only place where the workers meet the pricing code. Nothing on the main thread may import it.
import { answer } from "../pricing/run.js";
import { load, start, type Task } from "../pricing/tasks.js";
import type { Numerics } from "./service.js";

export const numerics: Numerics = { load, start: (kind, input) => start({ kind, input } as Task), answer };
