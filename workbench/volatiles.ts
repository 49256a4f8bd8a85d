// Univer evaluates RAND and NOW in every calculation, also in the one that only delivers a result. A call that reads
// them would get new arguments each time and never end, so here they hold still from one edit to the next.
import type { ArrayValueObject, BaseFunction, IFunctionService } from "@univerjs/preset-sheets-core";
import { keyOf } from "./cell-calls.js";
import { placeOf } from "./univer-functions.js";

type Result = ReturnType<BaseFunction["calculate"]>;

const VOLATILE = ["RAND", "RANDBETWEEN", "RANDARRAY", "NOW"];

export interface Volatiles {
  /** Call before each calculation. */
  rewind(): void;
  /** Lets the next calculation draw new values. */
  release(): void;
}

export function holdVolatiles(functions: IFunctionService): Volatiles {
  const held = new Map<string, Result[]>();
  const used = new Map<string, number>();
  for (const name of VOLATILE) {
    const executor = functions.getExecutor(name);
    if (!executor) continue;
    const calculate = executor.calculate.bind(executor);
    executor.calculate = (...args) => {
      if (args.some((arg) => arg.isError())) return calculate(...args);
      const bounds = args.map((arg) => (arg.isArray() ? (arg as ArrayValueObject).toValue() : arg.getValue()));
      const key = `${name}(${bounds.join()})@${keyOf(placeOf(executor))}`;
      const [values, turn] = [held.get(key) ?? [], used.get(key) ?? 0];
      held.set(key, values);
      used.set(key, turn + 1);
      return (values[turn] ??= calculate(...args));
    };
  }
  return { rewind: () => used.clear(), release: () => held.clear() };
}
