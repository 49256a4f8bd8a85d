import { expect, it } from "vitest";
import { positivePart, wherePositive } from "../../src/engines/combination/kink.js";
import { PLAIN_LOOPS } from "../../src/engines/combination/loops.js";
import { meshOf } from "../../src/engines/combination/mesh.js";
import { ImplicitStep } from "../../src/engines/combination/obstacle.js";
import { dot } from "../../src/math/vectors.js";
import { normal } from "../support/oracles.js";
import { seeded, seeds } from "../support/trades.js";

const mesh = meshOf({ spacing: 1 / 8, first: -60, last: 64 });
const blank = () => PLAIN_LOOPS.floats(mesh.nodes.length);

it("solves the complementarity problem whatever the shape of the exercise region", () => {
  for (const seed of seeds(100)) {
    const random = seeded(seed);
    const [waves, phase, alpha] = [random.between(0.1, 3), random.between(0, 7), random.between(0.001, 0.5)];
    const r = mesh.nodes.map((x) => Math.sin(waves * x + phase) + 0.2 * random.normal());
    const [w, force] = [blank(), blank()];
    const step = new ImplicitStep(mesh, PLAIN_LOOPS);
    step.factor(alpha);
    w.set(r);
    step.brennanSchwartz(w, force, 0, 0, blank(), alpha);
    const applied = w.map(
      (value, j) => value - alpha * (mesh.down[j] * ((w[j - 1] ?? 0) - value) + mesh.up[j] * ((w[j + 1] ?? 0) - value)),
    );
    const worst = Math.max(...w.map((value, j) => Math.abs(Math.min(value, applied[j] - r[j]))));
    expect(worst, `seed ${seed}`).toBeLessThan(1e-12);
    const unexplained = Math.max(...force.map((value, j) => Math.abs(applied[j] - r[j] - value)));
    expect(unexplained, `seed ${seed}`).toBeLessThan(1e-12);
  }
});

it("factors a long stiff line, whose determinants are far past the largest number", () => {
  const fine = meshOf({ spacing: 1 / 256, first: -2000, last: 2000 });
  const [w, force, paid] = [0, 1, 2].map(() => PLAIN_LOOPS.floats(fine.nodes.length));
  const step = new ImplicitStep(fine, PLAIN_LOOPS);
  step.factor(6);
  w.set(fine.nodes);
  step.solve(w, force, 0, 0, paid);
  // Lx = −x/2, so the solution is x/(1 + α/2).
  expect(Math.max(...w.map((value, j) => Math.abs(value - fine.nodes[j] / 4)))).toBeLessThan(1e-10);
});

it("gives a kink and a jump their Black–Scholes means wherever they fall between the nodes", () => {
  const asset = mesh.nodes.map((x) => Math.exp(0.3 * x - 0.045));
  for (let strike = 0.8; strike < 1.2; strike += 0.0071) {
    const f = asset.map((value) => value - strike);
    const d1 = -Math.log(strike) / 0.3 + 0.15;
    const out = blank();
    positivePart(f, out, 0, 1);
    expect(Math.abs(dot(mesh.weights, out) - (normal(d1) - strike * normal(d1 - 0.3)))).toBeLessThan(3e-7);
    wherePositive(f, asset, out, 0, 1);
    expect(Math.abs(dot(mesh.weights, out) - normal(d1))).toBeLessThan(mesh.spacing ** 3 / 50);
  }
});
