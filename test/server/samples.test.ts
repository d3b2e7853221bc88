import { describe, expect, test } from 'vitest';
import { useApp } from '../support/app.ts';

const app = useApp();
const LIST = `query ($filter: SampleFilter, $orderBy: SampleOrder, $first: Int, $after: String) {
  samples(filter: $filter, orderBy: $orderBy, first: $first, after: $after) {
    totalCount pageInfo { hasNextPage endCursor } nodes { accession peakCount mode readLength }
  }
}`;
const list = async (variables) => (await app.query(LIST, variables)).samples;

test('the demo is marked as generated, and has good, failed and in-between samples', async () => {
  const { meta, samples } = await app.query(`{
    meta { demo sampleCount }
    samples(first: 100) { nodes { accession name generated source { generated } quality { prediction probability provenance { generated origin } } } }
  }`);
  expect(meta).toEqual({ demo: true, sampleCount: 32 });
  for (const sample of samples.nodes) {
    expect(sample).toMatchObject({
      accession: expect.stringMatching(/^DEMO\d{4}$/),
      name: expect.stringMatching(/^Generated/),
      generated: true,
      source: { generated: true },
      quality: { provenance: { generated: true, origin: 'COMPUTED' } },
    });
    if (!sample.name.includes('weak'))
      expect(sample.quality.prediction).toBe(sample.name.includes('successful') ? 'POS' : 'NEG');
  }
  expect(samples.nodes.some(({ quality }) => Math.abs(quality.probability - 0.6) < 0.15)).toBe(true);
});

test('accessions match in any case, in the order asked, with null for the unknown', async () => {
  const { samplesByAccession } = await app.query(
    '{ samplesByAccession(accessions: [" demo 0002 ", "x\' or 1=1", "DEMO0001"]) { id } }',
  );
  expect(samplesByAccession).toEqual([{ id: 'DEMO0002' }, null, { id: 'DEMO0001' }]);
});

test.each([
  [{ modes: ['drip', 'MapR'] }, 16],
  [{ modes: ['DRIP'], label: 'NEG' }, 2],
  [{ modes: [] }, 32],
  [{ genome: 'hg38' }, 0],
  [{ ipTypes: ['dRNH'], publishedPrediction: 'POS', minPeaks: 5000 }, 8],
  [{ search: 'rnase CONTROL mapr' }, 2],
  [{ search: 'sucessful' }, 16],
  [{ search: '%' }, 0],
  [{ tissues: ['{"a",NULL}\\'] }, 0],
])('the filter %j', async (filter, expected) => {
  expect((await list({ filter })).totalCount).toBe(expected);
});

describe.each(['PEAK_COUNT', 'MODE', 'READ_LENGTH'])('ordered by %s', (field) => {
  test.each(['ASC', 'DESC'])('%s, pages join up to the whole', async (direction) => {
    const orderBy = { field, direction };
    const whole = (await list({ orderBy, first: 100 })).nodes;
    const value = (sample) =>
      ({ PEAK_COUNT: sample.peakCount, MODE: sample.mode.toLowerCase(), READ_LENGTH: 0 })[field];
    const sign = direction === 'ASC' ? 1 : -1;
    const compare = (a, b) =>
      value(a) === value(b) ? a.accession.localeCompare(b.accession) : value(a) < value(b) ? -sign : sign;
    expect(whole).toEqual(whole.toSorted(compare));
    const paged = [];
    for (let after = null, page = 1; page <= 7; page++) {
      const { nodes, pageInfo } = await list({ orderBy, first: 5, after });
      paged.push(...nodes);
      after = pageInfo.endCursor;
      expect(pageInfo.hasNextPage).toBe(page < 7);
    }
    expect(paged).toEqual(whole);
  });
});

test('bad paging is refused with the cause', async () => {
  const { pageInfo } = await list({ first: 1 });
  expect(await app.refusal(LIST, { first: 1001 })).toEqual({
    code: 'LIMIT_EXCEEDED',
    message: '"first" is 1,001, over the limit of 1,000 (RLBASE_MAX_PAGE_SIZE).',
  });
  expect((await app.refusal(LIST, { first: -1 })).message).toBe(
    '"first" must be a whole number from 0 to 1,000, not -1.',
  );
  expect((await app.refusal(LIST, { after: 'junk' })).message).toMatch(/^"junk" is not a cursor/);
  expect((await app.refusal(LIST, { after: pageInfo.endCursor, orderBy: { field: 'MODE' } })).message).toMatch(
    /in this order/,
  );
  expect(await app.refusal(LIST, { filter: { labs: ['a\0b'] } })).toMatchObject({ code: 'BAD_USER_INPUT' });
});

test('a sample is not its own peer', async () => {
  const { rlfs } = await app.select('DEMO0001', 'rlfs { peers { description count caveat values { sample { id } } } }');
  expect(rlfs.peers).toEqual({
    description: 'generated demo1 DRIP samples labelled and predicted POS',
    count: 3,
    caveat: null,
    values: ['DEMO0002', 'DEMO0003', 'DEMO0004'].map((id) => ({ sample: { id } })),
  });
});
