import { type KolmogorovSmirnovTest, kolmogorovSmirnovTest } from '../../analysis/stats/kolmogorov-smirnov.ts';
import { sorted } from '../../analysis/stats/summary.ts';

export { fisherTest } from '../../analysis/stats/fisher.ts';

export function compareDistributions({ x, y }: { x: number[]; y: number[] }): KolmogorovSmirnovTest {
  return kolmogorovSmirnovTest(sorted(x), sorted(y));
}
