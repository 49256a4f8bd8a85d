import { expect, it } from "vitest";
import { coefficients, IndexSet, Surpluses } from "../../src/methods/index-set.js";

const NODES = [1, 2, 4, 8, 16];
const dense = ({ axes, rules }, count) => Array.from({ length: count }, (_, j) => rules[axes.indexOf(j)] ?? 0);

function grown(decays, members) {
  const set = new IndexSet(
    NODES,
    decays.map((decay) => NODES.map((_, k) => decay ** k)),
  );
  while (set.members.length < members && !set.isComplete) set.grow();
  return set;
}

it("reaches every index once, and each after those below it", () => {
  const { members } = grown([0.5, 0.5, 0.01], Infinity);
  expect(new Set(members.map((member) => dense(member, 3).join())).size).toBe(125);
  expect(members).toHaveLength(125);
  members.forEach((member, k) =>
    member.below.forEach((position, m) => {
      expect(position).toBeLessThan(k);
      expect(dense(members[position], 3)).toEqual(dense(member, 3).map((rule, j) => rule - +(j === member.axes[m])));
    }),
  );
});

it("knows the prior of all that is left out", () => {
  const decays = [0.6, 0.3, 0.3, 0.05];
  const all = decays.reduce((product, decay) => (product * (1 - decay ** 5)) / (1 - decay), 1);
  for (const count of [1, 2, 7, 40, 300]) {
    const set = grown(decays, count);
    expect(set.priorLeftOut()).toBeCloseTo(all - set.members.reduce((total, { prior }) => total + prior, 0), 12);
  }
});

it("gives a regular sparse grid the binomial coefficients of Reisinger and Wittum's (16)", () => {
  const { members } = grown([0.25, 0.25, 0.25, 0.25], 70);
  const levels = members.map(({ rules }) => rules.reduce((a, b) => a + b, 0));
  expect(coefficients(members, 0, 70)).toEqual(levels.map((level) => [0, -1, 3, -3, 1][level]));
});

it("takes the surpluses of a product to be the products of differences", () => {
  const { members } = grown([0.5, 0.3, 0.2], 50);
  const along = (j, rule) => (rule < 0 ? 0 : Math.sin(1 + j + 2 * rule));
  const surpluses = new Surpluses(members);
  members.forEach((member, k) => {
    const rules = dense(member, 3);
    surpluses.push(rules.reduce((product, rule, j) => product * along(j, rule), 1));
    const expected = rules.reduce((product, rule, j) => product * (along(j, rule) - along(j, rule - 1)), 1);
    expect(surpluses.values[k]).toBeCloseTo(expected, 13);
  });
});
