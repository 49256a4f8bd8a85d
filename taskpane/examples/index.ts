// The examples, in the order that the pane lists them. Each is one file of this folder.
import { basket } from "./basket.js";
import type { Example } from "./example.js";
import { history } from "./history.js";
import { risk } from "./risk.js";
import { thirty } from "./thirty.js";

export const EXAMPLES: readonly Example[] = [basket, history, risk, thirty];
