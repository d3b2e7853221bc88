import type { RunQuery } from '../batch.ts';
import { samples } from '../tables/samples.ts';
import { countValues, type FacetValue } from './facets.ts';
import { type SampleConditions, sampleCondition } from './sample-filter.ts';

/** Each facet's column, and the filter field that selects by it. */
const FACETS = {
  GENOME: [samples.genome, 'genome'],
  MODE: [samples.mode, 'modes'],
  LABEL: [samples.label, 'label'],
  PUBLISHED_PREDICTION: [samples.publishedPrediction, 'publishedPrediction'],
  STUDY: [samples.study, 'studies'],
  TISSUE: [samples.tissue, 'tissues'],
  GENOTYPE: [samples.genotype, 'genotypes'],
  CONDITION: [samples.condition, 'conditions'],
  TREATMENT: [samples.treatment, 'treatments'],
  LAB: [samples.lab, 'labs'],
  FAMILY: [samples.family, 'families'],
  IP_TYPE: [samples.ipType, 'ipTypes'],
  MOIETY: [samples.moiety, 'moieties'],
  DISCARDED: [samples.discarded, 'discarded'],
  STRAND_SPECIFIC: [samples.strandSpecific, 'strandSpecific'],
  PAIRED_END: [samples.pairedEnd, 'pairedEnd'],
} as const;

export type SampleFacetField = keyof typeof FACETS;
export const SAMPLE_FACETS = Object.keys(FACETS) as SampleFacetField[];

export function sampleFacet(
  run: RunQuery,
  filter: SampleConditions,
  field: SampleFacetField,
  ignoreOwnFilter: boolean,
): Promise<FacetValue[]> {
  const [column, filterField] = FACETS[field];
  return countValues(
    run,
    samples,
    column,
    sampleCondition(ignoreOwnFilter ? { ...filter, [filterField]: null } : filter),
  );
}
