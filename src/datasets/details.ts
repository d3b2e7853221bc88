import type { TxFeature } from '../analysis/comparison/tx-features.ts';
import type { GeneSpans } from '../analysis/genome/gene-model.ts';
import type { Interval, IntervalSet } from '../analysis/intervals/interval-set.ts';
import { UserError } from '../errors.ts';
import type { PeakDetail, Slice, Sliced } from '../workers/tasks/details.ts';
import { regionSetOf, txFeatureSets } from './annotation-sets.ts';
import type { Dataset } from './dataset.ts';
import { intervalOn } from './intervals.ts';
import { missingFile, missingReference } from './missing.ts';
import type { Scope } from './scope.ts';

export async function peaksPath({ files }: Scope, dataset: Dataset): Promise<string> {
  if (dataset.peaksHash) return files.pathOf(dataset.peaksHash);
  throw new UserError('UNAVAILABLE', missingFile(dataset, 'peaks').reason);
}

export interface PeakFilter {
  overlapping?: Interval | null;
  feature?: TxFeature | null;
  against?: { dataset: Dataset; overlapping: boolean };
}

export type Peak = PeakDetail & { regionSet: string | null };

/** In genome order, each with what the genome's references say of it. */
export async function peakDetails(
  scope: Scope,
  dataset: Dataset,
  { overlapping, feature, against }: PeakFilter,
  slice: Slice,
): Promise<Sliced<Peak>> {
  const { catalog, pool, signal } = scope;
  const genome = await catalog.genome(dataset.genome);
  const features = await txFeatureSets(catalog, genome.id);
  if (feature && !features)
    throw new UserError('UNAVAILABLE', missingReference(genome.id, 'gene model', 'genes FILE').reason);
  const [genes] = await catalog.references(genome.id, 'genes');
  const regions = await regionSetOf(catalog, genome.id);
  const input = {
    peaks: await peaksPath(scope, dataset),
    slice,
    selection: {
      overlapping: overlapping ? [intervalOn(genome, overlapping)] : null,
      feature: feature ?? null,
      against: against ? { peaks: await peaksPath(scope, against.dataset), overlapping: against.overlapping } : null,
    },
    features: features && (await Promise.all(features.map((set) => catalog.data<IntervalSet>(set)))),
    genes: genes ? await catalog.data<GeneSpans>(genes) : null,
    regions: regions && (await catalog.data<IntervalSet>(regions)),
  };
  const { totalCount, rows } = await pool.run('describePeaks', input, { signal });
  return { totalCount, rows: rows.map((row) => ({ ...row, regionSet: regions?.db ?? null })) };
}

export async function overlappedGenes(
  scope: Scope,
  dataset: Dataset,
  slice: Slice,
): Promise<Sliced<{ symbol: string; peakCount: number }>> {
  const [genes] = await scope.catalog.references(dataset.genome, 'genes');
  if (!genes) throw new UserError('UNAVAILABLE', missingReference(dataset.genome, 'gene model', 'genes FILE').reason);
  const input = { peaks: await peaksPath(scope, dataset), genes: await scope.catalog.data<GeneSpans>(genes), slice };
  return scope.pool.run('listOverlappedGenes', input, { signal: scope.signal });
}

/** Their positions in the set. */
export async function overlappedRegions(scope: Scope, dataset: Dataset, set: string): Promise<number[]> {
  const regions = await regionSetOf(scope.catalog, dataset.genome, set);
  if (!regions) return [];
  const input = { peaks: await peaksPath(scope, dataset), regions: await scope.catalog.data<IntervalSet>(regions) };
  return scope.pool.run('listOverlappedRegions', input, { signal: scope.signal });
}
