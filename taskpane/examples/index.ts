// The examples, in the groups that the pane lists them in.
import { asian } from "./asian.js";
import { basket } from "./basket.js";
import { book, stress, valueAtRisk } from "./books.js";
import { dividends } from "./dividends.js";
import type { Example } from "./example.js";
import { exotics } from "./exotics.js";
import { fx } from "./fx.js";
import { hestonBasket } from "./heston-basket.js";
import { history } from "./history.js";
import { jumps } from "./jumps.js";
import { phoenix } from "./phoenix.js";
import { rainbow } from "./rainbow.js";
import { reverseConvertible } from "./reverse-convertible.js";
import { risk } from "./risk.js";
import { smile } from "./smile.js";
import { thirty } from "./thirty.js";

export const EXAMPLE_GROUPS: Readonly<Record<string, readonly Example[]>> = {
  Options: [basket, history, risk, dividends, rainbow, asian, thirty],
  Notes: [phoenix, smile, reverseConvertible],
  Books: [book, stress, valueAtRisk],
  Models: [hestonBasket, exotics, jumps, fx],
};

export const EXAMPLES = Object.values(EXAMPLE_GROUPS).flat();
