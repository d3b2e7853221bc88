import { beforeAll, expect, test } from 'vitest';
import { useApp } from '../support/app.ts';

const app = useApp();
let a;
let b;
beforeAll(async () => {
  a = (await app.upload({ genome: 'demo1', peaks: { text: 'chr1 0 100\nchr1 50 200\nchr2 0 100' } })).id;
  b = (await app.upload({ genome: 'demo1', peaks: { text: 'chr1 150 300\nchr3 0 100' } })).id;
});
const compare = async (ids, fields) =>
  (await app.query(`{ compare(datasets: ${JSON.stringify(ids)}) { ${fields} } }`)).compare;

test('a pair has its Jaccard index, shared and private peaks, and Fisher’s test', async () => {
  const side = '{ sharedCount privateCount shared { nodes { start } } private { nodes { chrom } } }';
  expect(
    await compare([a, b], `jaccard correlation pair { a ${side} b ${side} fisher { both peaksOnly featuresOnly } }`),
  ).toEqual({
    jaccard: [
      [1, 0.1],
      [0.1, 1],
    ],
    correlation: [
      [null, null],
      [null, null],
    ],
    pair: {
      a: {
        sharedCount: 1,
        privateCount: 2,
        shared: { nodes: [{ start: 50 }] },
        private: { nodes: [{ chrom: 'chr1' }, { chrom: 'chr2' }] },
      },
      b: {
        sharedCount: 1,
        privateCount: 1,
        shared: { nodes: [{ start: 150 }] },
        private: { nodes: [{ chrom: 'chr3' }] },
      },
      fisher: { both: 1, peaksOnly: 1, featuresOnly: 0 },
    },
  });
});

test('a heatmap puts like samples together, and says who was left out', async () => {
  const ids = ['DEMO0001', 'DEMO0007', a, 'DEMO0003'];
  const { heatmap, correlation } = await compare(
    ids,
    'correlation heatmap { datasets { id } order omitted { id } values components { scores } }',
  );
  expect([heatmap.order, heatmap.omitted]).toEqual([[1, 0, 3], [{ id: a }]]);
  expect(heatmap.datasets.map(({ id }) => id)).toEqual(heatmap.order.map((index) => ids[index]));
  expect(heatmap.values).toEqual(
    heatmap.order.map((i) => heatmap.order.map((j) => expect.closeTo(correlation[i][j], 4))),
  );
  expect(heatmap.components[0].scores.map(Math.sign)).toEqual([1, -1, -1]);
});

test('similarSamples ranks every other sample by the Jaccard index that compare gives', async () => {
  const { similarSamples } = await app.select('DEMO0001', 'similarSamples(first: 100) { jaccard sample { id } }');
  const { jaccard } = await compare(['DEMO0001', ...similarSamples.map(({ sample }) => sample.id)], 'jaccard');
  expect(similarSamples.map((found) => found.jaccard)).toEqual(jaccard[0].slice(1).sort((x, y) => y - x));
  expect(similarSamples).toHaveLength(31);
});

test('samplesWithPeak agrees with each sample’s own peaks, by interval and by gene', async () => {
  const [{ chrom, start, end }] = (await app.query('{ gene(symbol: "demog7") { loci { chrom start end } } }')).gene
    .loci;
  const interval = `{ chrom: "${chrom}", start: ${start}, end: ${end} }`;
  const found = '{ searchedCount nodes { peakCount sample { id } } }';
  const { byGene, byInterval, samples } = await app.query(`{
    byGene: samplesWithPeak(gene: "DEMOG7", first: 50) ${found} byInterval: samplesWithPeak(overlapping: ${interval}, first: 50) ${found}
    samples(first: 50) { nodes { id peaks(overlapping: ${interval}) { totalCount } } }
  }`);
  const expected = samples.nodes
    .map(({ id, peaks }) => ({ peakCount: peaks.totalCount, sample: { id } }))
    .filter(({ peakCount }) => peakCount > 0);
  expect(byGene).toEqual({ searchedCount: 32, nodes: expected.sort((x, y) => y.peakCount - x.peakCount) });
  expect([byInterval, expected.length > 10]).toEqual([byGene, true]);
});

test.each([
  ['compare(datasets: ["DEMO0001", "nope"]) { jaccard }', 'There is no sample or upload "nope".'],
  [
    'compare(datasets: ["DEMO0001"]) { pair { jaccard } }',
    'A dataset’s place must be a whole number from 0 to 0, not 1.',
  ],
  ['samplesWithPeak(gene: "nope") { totalCount }', 'The gene model of demo1 has no gene "nope".'],
  [
    'regions(filter: { overlapping: { chrom: "chr9", start: 1, end: 2 } }) { totalCount }',
    'demo1 has no chromosome "chr9". It has chr1, chr2, chr3 and 1 more.',
  ],
  ['samples { exportUrl(format: BED) }', 'Only peaks and regions can be exported as BED. Use TSV or CSV for samples.'],
])('%s is refused', async (query, message) => {
  expect((await app.refusal(`{ ${query} }`)).message).toBe(message);
});
