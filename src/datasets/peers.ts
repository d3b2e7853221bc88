import type { Label } from '../analysis/quality/quality-call.ts';
import { median, percentileOf } from '../analysis/stats/summary.ts';
import type { SampleRow } from '../db/tables/samples.ts';
import { count } from '../words.ts';
import { predictionOf } from './analyses/quality.ts';
import { type Analysis, type Answer, storedAnswer } from './analysis.ts';
import { type Dataset, idOf } from './dataset.ts';
import type { Scope } from './scope.ts';

/** Peers always share the genome, which also keeps generated and real samples apart. */
export interface PeerRule {
  sameMode: boolean;
  label?: Label;
  prediction: Label;
  morePeaksThan?: number;
}

export type SampleAnswer<Value> = Answer<Value> & { dataset: SampleRow; prediction: Label | null };

export interface PeerGroup<Value> {
  description: string;
  members: SampleAnswer<Value>[];
}

export interface Peers {
  description: string;
  count: number;
  median: number;
  percentile: number;
  caveat: string | null;
  values: { sample: SampleRow; value: number }[];
}

function describe(genome: string, generated: boolean, mode: string | null, rule: PeerRule): string {
  return [
    generated && 'generated',
    genome,
    mode,
    'samples',
    rule.sameMode && !mode && 'of any mode',
    rule.label ? `labelled and predicted ${rule.label}` : `predicted ${rule.prediction}`,
    rule.morePeaksThan && `with more than ${count(rule.morePeaksThan)} peaks`,
  ]
    .filter(Boolean)
    .join(' ');
}

export function samplesWithResult<Options, Value>(
  scope: Scope,
  analysis: Analysis<Options, Value>,
  genome: string,
): Promise<SampleAnswer<Value>[]> {
  return scope.catalog.remember(`${analysis.name} of all ${genome} samples`, async () => {
    const samples = (await scope.catalog.samples()).filter((sample) => sample.genome === genome);
    const found = await Promise.all(
      samples.map(async (sample) => {
        const [prediction, result] = await Promise.all([
          predictionOf(scope, sample),
          storedAnswer(scope, analysis, sample),
        ]);
        return result ? [{ ...result, dataset: sample, prediction }] : [];
      }),
    );
    return found.flat();
  });
}

/** The comparable samples that have this result. */
export async function peerGroup<Options, Value>(
  scope: Scope,
  analysis: Analysis<Options, Value>,
  dataset: Dataset,
  rule: PeerRule,
): Promise<PeerGroup<Value>> {
  return groupOf(scope, dataset, await samplesWithResult(scope, analysis, dataset.genome), rule);
}

/** A sample is not its own peer; for a dataset without a mode, any mode will do. */
export async function groupOf<Value>(
  scope: Scope,
  dataset: Dataset,
  candidates: SampleAnswer<Value>[],
  rule: PeerRule,
): Promise<PeerGroup<Value>> {
  const genome = await scope.catalog.genome(dataset.genome);
  const mode = rule.sameMode ? dataset.mode : null;
  const members = candidates.filter(
    ({ dataset: sample, prediction }) =>
      sample.accession !== idOf(dataset) &&
      prediction === rule.prediction &&
      (mode === null || sample.mode?.toLowerCase() === mode.toLowerCase()) &&
      (!rule.label || sample.label === rule.label) &&
      (!rule.morePeaksThan || (sample.peakCount ?? 0) > rule.morePeaksThan),
  );
  return { description: describe(genome.id, genome.generated, mode, rule), members };
}

/** Where `own` stands in the group by one measure. `caveat` applies if published and computed values meet. */
export function standing<Value>(
  own: Answer<Value>,
  group: PeerGroup<Value>,
  measure: (value: Value) => number | null,
  caveat: string | null,
): Peers | null {
  const ownValue = measure(own.value);
  const values = group.members.flatMap(({ dataset, value }) => {
    const measured = measure(value);
    return measured === null ? [] : [{ sample: dataset, value: measured }];
  });
  if (ownValue === null || values.length === 0) return null;
  const numbers = values.map(({ value }) => value);
  return {
    description: group.description,
    count: values.length,
    median: median(numbers),
    percentile: percentileOf(ownValue, numbers),
    caveat: group.members.some(({ provenance }) => provenance.origin !== own.provenance.origin) ? caveat : null,
    values,
  };
}
