// The SIMD loops of the engines that the add-in fetches later.
import type { Code } from "./module.js";

declare const FURTHER_SIMD_LOOPS: readonly number[] | undefined;

export const FURTHER_LOOPS: Code = () => (typeof FURTHER_SIMD_LOOPS === "undefined" ? undefined : FURTHER_SIMD_LOOPS);
