import { gather, sequence } from '../../growing-column.ts';
import type { Counts } from '../../stats/contingency.ts';
import type { Values } from './track.ts';

export function genesWithBoth({ values: a }: Values, { values: b }: Values): Int32Array {
  const genes = new Int32Array(a.length);
  let size = 0;
  for (let gene = 0; gene < a.length; gene++) if (!Number.isNaN(a[gene] + b[gene])) genes[size++] = gene;
  return genes.subarray(0, size);
}

/** Genes by the level of `a`, in rows, and of `b`, in columns. */
export function crossCounts(a: Values, b: Values, genes: Int32Array): Counts {
  const counts = a.levels.map(() => b.levels.map(() => 0));
  for (const gene of genes) counts[a.values[gene]][b.values[gene]]++;
  return counts;
}

/**
 * Gives the ranks of the values among some of the genes, ties averaged. Each pair of tracks shares different genes,
 * so sorting once here saves a sort for every pair.
 */
export function subsetRanker(values: Float64Array): (genes: Int32Array) => Float64Array {
  const order = sequence(values.length)
    .filter((gene) => !Number.isNaN(values[gene]))
    .sort((a, b) => values[a] - values[b]);
  const distinctIndex = new Int32Array(values.length);
  for (let i = 1; i < order.length; i++)
    distinctIndex[order[i]] = distinctIndex[order[i - 1]] + Number(values[order[i]] !== values[order[i - 1]]);
  const rankOf = new Float64Array(order.length);
  return (genes) => {
    const indexes = gather(distinctIndex, genes);
    rankOf.fill(0);
    for (let i = 0; i < indexes.length; i++) rankOf[indexes[i]]++;
    for (let index = 0, below = 0; index < rankOf.length; index++) {
      const tied = rankOf[index];
      rankOf[index] = below + (tied + 1) / 2;
      below += tied;
    }
    return gather(rankOf, indexes);
  };
}
