// Each principal component's share of the variance, and the running total.
import type { Components } from "../../src/covariance/components.js";
import { formatNumber, formatPercent, plural } from "../format.js";
import { Chart, line, WHOLE_STEPS } from "../ui/chart.js";

const MOST = 0.95;

export function Spectrum({ components, of }: { components: Components; of: string }) {
  const { variances, shares, cumulativeShares } = components;
  const count = shares.length;
  const needed = cumulativeShares.findIndex((share) => share >= MOST) + 1;
  return (
    <Chart
      title={`Spectrum of the ${of}`}
      caption={`The first component holds ${formatPercent(shares[0], 0)} of the variance. It takes ${plural(needed, "component")} to hold ${formatPercent(MOST)}.`}
      legend={["Share", "Cumulative share"]}
      describe={(k) =>
        `Component ${k + 1}: eigenvalue ${formatNumber(variances[k], 3)}, share ${formatPercent(shares[k])}, cumulative ${formatPercent(cumulativeShares[k])}.`
      }
      inputs={[components]}
      plot={({ series: [bars, total] }, paths) => ({
        data: [shares.map((_, k) => k + 1), shares, cumulativeShares],
        series: [
          { fill: bars, width: 0, points: { show: false }, paths: paths.bars?.({ size: [0.7, 32] }) },
          line(total, count <= 40),
        ],
        scales: {
          x: { range: [0.5, count + 0.5] },
          y: { range: [Math.min(0, ...shares), Math.max(1, ...cumulativeShares) + 0.02] },
        },
        axes: [
          { label: "Component", incrs: WHOLE_STEPS },
          { incrs: [0.25, 0.5, 1, 2, 5, 10], values: (_, ticks) => ticks.map((share) => formatPercent(share)) },
        ],
      })}
    />
  );
}
