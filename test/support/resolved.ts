import { resolve } from "../../src/terms/resolve.js";
import { validate } from "../../src/terms/validate.js";

/** Terms as the engines see them. */
export const resolved = (terms) => resolve(validate(terms));
