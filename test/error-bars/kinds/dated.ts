// Notes, and barriers watched on dates, on one to three assets.
import { datedQuadrature } from "../../support/dated-quadrature.js";
import { digitalWithStranger, noteWithBystander, randomNote, randomWatched } from "../../support/dated-trades.js";
import { marketOf } from "../../support/market-oracles.js";
import { between } from "../truths.js";

/** With panels of this many deviations, and a fifth wider. */
const atPanel = (panel) => (trade) => between(datedQuadrature(trade, panel), datedQuadrature(trade, 1.2 * panel));

/** An issuer's call leaves a kink inside the panels, whose error can agree at two widths by chance. */
const kinked = (panel) => (trade) => {
  const [price, ...others] = [1, 1.2, 1.45].map((wider) => datedQuadrature(trade, wider * panel));
  return { price, error: Math.max(...others.map((other) => Math.abs(other - price))) };
};

export const DATED = {
  "note on 1": { count: 45, draw: (seed) => randomNote(seed, 1, seed % 3 ? 12 : 60), truth: atPanel(3) },
  "watched on 1": { count: 45, draw: (seed) => randomWatched(seed, 1, seed % 3 ? 12 : 60), truth: atPanel(3) },
  "callable note on 1": { count: 24, draw: (seed) => randomNote(seed, 1, 8, true), truth: kinked(0.3) },
  "note on 2": { count: 24, draw: (seed) => randomNote(seed, 2, 4), truth: atPanel(4.2) },
  "watched on 2": { count: 24, draw: (seed) => randomWatched(seed, 2, 4), truth: atPanel(4.2) },
  "callable note on 2": { count: 4, draw: (seed) => randomNote(seed, 2, 3, true), truth: kinked(2.4) },
  "note on 3": {
    count: 8,
    draw: (seed) => noteWithBystander(seed).trade,
    truth: (_, seed) => atPanel(4.2)(noteWithBystander(seed).pair),
  },
  "watched digital on 3": {
    count: 8,
    draw: (seed) => digitalWithStranger(seed).trade,
    truth(trade, seed) {
      const { pair, alone } = digitalWithStranger(seed);
      const { price, error } = atPanel(4.2)(pair);
      const chance = datedQuadrature(alone, 2) / marketOf(alone).discount(trade.maturity);
      return { price: price * chance, error };
    },
  },
};
