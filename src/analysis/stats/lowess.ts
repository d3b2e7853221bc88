import { mean, median, sorted } from './summary.ts';

/** The weighted straight line's height at `at`; flat where the points have no spread, NaN where they have no weight. */
function lineAt(at: number, x: number[], y: number[], weights: number[]): number {
  const total = (term: (i: number) => number): number => weights.reduce((sum, weight, i) => sum + weight * term(i), 0);
  const weight = total(() => 1);
  const [centreX, centreY] = [total((i) => x[i]) / weight, total((i) => y[i]) / weight];
  const spread = total((i) => (x[i] - centreX) ** 2);
  if (Math.sqrt(spread / weight) <= 0.001 * (x[x.length - 1] - x[0])) return centreY;
  return centreY + ((at - centreX) * total((i) => (x[i] - centreX) * y[i])) / spread;
}

/** Cleveland's robust locally weighted regression (1979), for a few points with ascending `x`. */
export function lowess(x: number[], y: number[], span: number, robustRounds: number): number[] {
  const neighbours = Math.max(2, Math.floor(span * x.length + 1e-7));
  let trust = x.map(() => 1);
  for (let round = 0; ; round++) {
    const smooth = x.map((at, index) => {
      const distances = x.map((other) => Math.abs(other - at));
      const radius = sorted(distances)[neighbours - 1];
      const weights = distances.map((away, i) =>
        away < 0.999 * radius ? trust[i] * (1 - (away / radius) ** 3) ** 3 : 0,
      );
      const height = lineAt(at, x, y, weights);
      return Number.isNaN(height) ? y[index] : height;
    });
    const misses = y.map((value, i) => Math.abs(value - smooth[i]));
    const tooFar = 6 * median(misses);
    if (round === robustRounds || tooFar <= 1e-7 * mean(misses)) return smooth;
    trust = misses.map((miss) => (miss < tooFar ? (1 - (miss / tooFar) ** 2) ** 2 : 0));
  }
}
