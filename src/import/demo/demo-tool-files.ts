import { randomNormal, seededRandom } from '../../analysis/stats/random.ts';
import { GENERATED_NOTE } from '../../formats/generated-note.ts';
import type { DemoGenome } from './demo-genome.ts';

const GTF_GENES = 200;
const COHORT = 20;
const CLUSTERS = 100;
const SITES = 10;

export function demoGtf({ genes }: DemoGenome): Uint8Array {
  const lines = genes.slice(0, GTF_GENES).flatMap(({ symbol, chrom, start, end, strand, exons }) => {
    const line = (type: string, from: number, to: number): string =>
      `${[chrom, 'generated', type, from + 1, to, '.', strand === 1 ? '+' : '-', '.', `gene_id "${symbol}"; transcript_id "${symbol}.1";`].join('\t')}\n`;
    return [line('gene', start, end), ...exons.map(([from, to]) => line('exon', from, to))];
  });
  return Buffer.from(GENERATED_NOTE + lines.join(''));
}

/** Low methylation at promoters, with every twentieth one raised in a single sample. */
export function demoBetas({ genes }: DemoGenome): Uint8Array {
  const random = seededRandom(1, 106);
  const samples = Array.from({ length: COHORT }, (_, index) => `generated${index + 1}`);
  const rows = genes.slice(0, CLUSTERS).flatMap(({ chrom, start }, cluster) =>
    Array.from({ length: SITES }, (_, site) => {
      const values = samples.map(
        (__, sample) =>
          Math.abs(0.1 + 0.02 * randomNormal(random)) + (cluster % 20 === 0 && sample === cluster / 20 ? 0.5 : 0),
      );
      return [chrom, start + 40 * site, start + 40 * site + 1, ...values.map((value) => value.toFixed(3))];
    }),
  );
  return Buffer.from(
    GENERATED_NOTE + [['chrom', 'start', 'end', ...samples], ...rows].map((row) => `${row.join('\t')}\n`).join(''),
  );
}
