import { sourcesOf } from '../datasets/provenance.ts';
import { withSearch } from '../datasets/search.ts';
import { countSamples, pageOfSamples } from '../db/queries/samples.ts';
import { enforceLimit } from '../limits.ts';
import type { Resolvers } from './generated.ts';
import { once, pageRequest } from './paging.ts';

export const sampleResolvers: Resolvers = {
  Query: {
    sample: (_, { accession }, { catalog }) => catalog.sample(accession),
    samplesByAccession(_, { accessions }, { catalog, settings }) {
      enforceLimit(settings.limits, 'maxPageSize', 'The number of accessions', accessions.length);
      return Promise.all(accessions.map((accession) => catalog.sample(accession)));
    },
    async samples(_, args, context) {
      const request = pageRequest(context, args);
      const conditions = await withSearch(context.catalog, args.filter);
      return {
        conditions,
        page: once(() => pageOfSamples(context.db, conditions, args.orderBy ?? { field: 'ACCESSION' }, request)),
      };
    },
  },
  SampleConnection: {
    totalCount: ({ conditions }, _, { db }) => countSamples(db, conditions),
    nodes: async ({ page }) => (await page()).nodes,
    pageInfo: async ({ page }) => (await page()).pageInfo,
  },
  Sample: {
    study: ({ study }) => ({ accession: study }),
    hasPeaks: ({ peaksHash }) => peaksHash !== null,
    source: async ({ sourceId }, _, { catalog }) => (await sourcesOf(catalog, [sourceId]))[0],
  },
};
