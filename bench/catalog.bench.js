import { seededRandom } from '../dist/analysis/stats/random.js';
import { medianSeconds, report, seconds } from './support/measure.js';
import { catalogMirror, rlbase, serve } from './support/server.js';

const LOOKUP =
  'query ($accession: String!) { sample(accession: $accession) { accession name mode tissue label publishedPrediction study { accession } } }';
const INTERVAL =
  'query ($interval: IntervalInput) { regions(filter: { overlapping: $interval }) { totalCount nodes { id chrom start end genes } } }';
const ALL =
  '{ samples(first: 1000) { nodes { accession study { accession } noise { index } quality { prediction probability } } } }';
const HEATMAP =
  '{ heatmap(filter: { genome: "hg38" }) { datasets { id } order values components { varianceExplained scores } } }';

export default async function run() {
  const mirror = catalogMirror();
  if (!mirror) return;
  rlbase('catalog', ['import'], mirror);
  const server = await serve('catalog');
  let samples;
  report(
    'All 810 samples with study, noise and quality, the first time',
    1000 *
      (await seconds(async () => {
        samples = (await server.query(ALL)).samples.nodes;
      })),
    'ms',
  );
  report('The same, median of 9', 1000 * (await medianSeconds(9, () => server.query(ALL))), 'ms', { under: 300 });
  let heatmap;
  report(
    'The heatmap with order and PCA, the first time',
    await seconds(async () => {
      heatmap = (await server.query(HEATMAP)).heatmap;
    }),
    's',
    { under: 1 },
  );
  if (samples.length !== 810 || heatmap.values.length !== 611) throw new Error('The catalog is not whole');

  const lookUp = (index) => server.query(LOOKUP, { accession: samples[index % 810].accession });
  report('Look-up by accession, median of 2,000', 1000 * (await medianSeconds(2000, lookUp)), 'ms', { under: 3 });
  const client = async () => {
    for (let i = 0; i < 1000; i++) await lookUp(i);
  };
  report(
    'Look-ups a second: 16 clients on the same two cores',
    16_000 / (await seconds(() => Promise.all(Array.from({ length: 16 }, client)))),
    '/s',
    { over: 1500 },
  );
  const random = seededRandom(1);
  const interval = () => {
    const start = Math.floor(random() * 1e8);
    return server.query(INTERVAL, {
      interval: { chrom: `chr${1 + Math.floor(random() * 14)}`, start, end: start + 500_000 },
    });
  };
  report('Regions in 500 kb, median of 1,000', 1000 * (await medianSeconds(1000, interval)), 'ms', { under: 5 });
  await server.stop();
}
