import { resolve } from "../../src/trade/resolve.js";
import { validate } from "../../src/trade/validate.js";

/** Terms as the engines see them. */
export const resolved = (terms) => resolve(validate(terms));
