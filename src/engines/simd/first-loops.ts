// The SIMD loops of the engines that the add-in starts with.
import type { Code } from "./module.js";

declare const FIRST_SIMD_LOOPS: readonly number[] | undefined;

export const FIRST_LOOPS: Code = () => (typeof FIRST_SIMD_LOOPS === "undefined" ? undefined : FIRST_SIMD_LOOPS);
