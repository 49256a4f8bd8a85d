// The fields that a note needs for the coupons that it owes. A value is linear in what is owed, so two fields do: for
// nothing, and for the whole principal. An issuer's call breaks that, and then each count of coupons missed has its own.
import { sum } from "../../math/vectors.js";
import { eventsOf, type Product } from "../../products/product.js";

/** The weights of one or two fields in a value. */
export type Mixture = readonly (readonly [field: number, weight: number])[];

export interface Memory {
  readonly fields: number;
  /** How many of them are in use once this many observations have passed. Today there is one. */
  live(passed: number): number;
  /** What a field stands for then, as a share of principal. */
  owed(field: number, passed: number): number;
  /** What it turns into if the next coupon is missed. One that is paid leads to field 0. */
  missed(field: number, passed: number): Mixture;
}

// prettier-ignore
const NO_MEMORY: Memory = { fields: 1, live: () => 1, owed: () => 0, missed: () => [[0, 1]] };

/** @param hasCoupons false for a value that coupons change only through the issuer's decisions */
export function memoryOf(product: Product, hasCoupons: boolean): Memory {
  const [observations, unpaid] = [eventsOf(product, "observation"), product.state?.unpaidCoupons];
  if (unpaid === undefined) return NO_MEMORY;
  const coupons = observations.map(({ coupon }) => coupon);
  if (eventsOf(product, "issuerCall").length > 0) {
    return {
      fields: coupons.length + 1,
      live: (passed) => passed + 1,
      owed: (field, passed) => sum(coupons.slice(passed - field, passed)) + (field === passed ? unpaid : 0),
      missed: (field) => [[field + 1, 1]],
    };
  }
  if (!hasCoupons) return NO_MEMORY;
  const owing = (share: number): Mixture => [[0, 1 - share], [1, share]]; // prettier-ignore
  const owed = (field: number, passed: number) => (passed > 0 ? field : unpaid);
  return {
    fields: 2,
    live: (passed) => (passed > 0 ? 2 : 1),
    owed,
    missed: (field, passed) => owing(owed(field, passed) + coupons[passed]),
  };
}
