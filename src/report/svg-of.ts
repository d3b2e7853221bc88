import { hashOf } from '../datasets/hash.ts';
import type { Scope } from '../datasets/scope.ts';
import type { Chart } from '../display/charts/chart.ts';

export function svgOf({ results, pool, signal }: Scope, spec: Chart['spec']): Promise<string> {
  return results.obtainInMemory(
    hashOf(['svg', spec]),
    (stopped) => pool.run('renderSvg', spec, { signal: stopped }),
    (svg) => 2 * svg.length,
    signal,
  );
}
