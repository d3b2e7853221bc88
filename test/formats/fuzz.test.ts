import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readCoverageRows } from '../../src/formats/coverage/coverage-text.ts';
import { readTable } from '../../src/formats/text/read-table.ts';
import {
  DEFAULT_LIMITS,
  readBetas,
  readFeatures,
  readGenes,
  readPeaks,
  readRData,
  readSequences,
  readTrack,
  readTranscripts,
  UserError,
} from '../../src/index.ts';

const genome = { id: 'toy', lengths: new Map([['chr1', 5000]]), aliases: {} };
const tabs = (text) => text.replaceAll(' ', '\t').replaceAll('~', ' ');
const int = (value) => Buffer.from(value.toString(16).padStart(8, '0'), 'hex');
const rText = (text) => [int(0x40009), int(text.length), Buffer.from(text)];

/** R's serialisation of list(a = 1:2, b = "x"). */
const RDS = Buffer.concat([
  Buffer.from('X\n'),
  ...[2, 0x40000, 0x20300, 0x213, 2, 13, 2, 1, 2, 16, 1].map(int),
  ...rText('x'),
  ...[0x402, 1].map(int),
  ...rText('names'),
  ...[16, 2].map(int),
  ...rText('a'),
  ...rText('b'),
  int(254),
]);
const GTF = tabs(
  'chr1 s exon 1 90 . + . gene_id~"g";~transcript_id~"t";\nchr1 s exon 200 290 . + . gene_id~"g";~transcript_id~"t";\n',
);
const GFF = tabs(
  '##gff-version~3\nchr1 s gene 1 90 . + . ID=g\nchr1 s mRNA 1 90 . + . ID=t;Parent=g\nchr1 s exon 1 90 . + . Parent=t\n',
);
const BED12 = tabs('chr1 10 90 t 0 + 20 80 0 2 10,10, 0,70,\n');
const CSV = '"","seqnames","start","end","width"\r\n"1","chr1",11,20,10\r\n';

const READERS = {
  peaks: [
    (bytes) => readPeaks(bytes, genome, DEFAULT_LIMITS),
    [tabs('chr1 10 20 a 0 . 3 4 2.5\n'), CSV, 'chr1:1,000-2,000\n', gzipSync(BED12)],
  ],
  features: [(bytes) => readFeatures(bytes, DEFAULT_LIMITS), [BED12, CSV]],
  transcripts: [
    (bytes) => readTranscripts(bytes, DEFAULT_LIMITS),
    [GTF, GFF, BED12, tabs('t chr1 + 10 90 20 80 2 10,80, 20,90,\n')],
  ],
  genes: [(bytes) => readGenes(bytes, DEFAULT_LIMITS), [GTF, GFF]],
  coverage: [
    (bytes) => readCoverageRows(bytes, DEFAULT_LIMITS),
    [tabs('chr1 0 10 1.5\n'), 'fixedStep chrom=chr1 start=1 step=5 span=2\n1\n2\n', 'variableStep chrom=chr1\n5 1\n'],
  ],
  table: [(bytes) => readTable(bytes, DEFAULT_LIMITS, [['sample']]), ['sample,file\n"a,b",c\n']],
  betas: [
    (bytes) => readBetas(bytes, DEFAULT_LIMITS),
    [tabs('chrom start end a b\nchr1 1 2 0.5 NA\nchr1 5 6 0.1 1\n')],
  ],
  track: [
    (bytes) => readTrack(bytes, { name: 'a', technology: 'RNA' }, DEFAULT_LIMITS),
    [tabs('chrom start end a\nchr1 1 2 0.5\n'), BED12],
  ],
  sequences: [
    async (bytes) => {
      for await (const _ of readSequences(bytes, DEFAULT_LIMITS));
    },
    ['>a range=chr1:1-8 strand=+\nACGTNacg\n>b\nGG\n'],
  ],
  'R data': [readRData, [RDS, gzipSync(RDS)]],
};

const piece = fc.oneof(
  fc.uint8Array({ maxLength: 4 }).map((bytes) => Buffer.from(bytes)),
  fc
    .constantFrom('\t', '\n', '"', ',', ';', '-', '=', '1e400', '4294967296', '__proto__', 'NaN', '\0')
    .map((text) => Buffer.from(text)),
  fc.constantFrom(0x7fffffff, 0xffffffff, 0xee, 0x1ff, 0x213).map(int),
);
const edits = fc.array(fc.tuple(fc.nat(), fc.nat(5), piece), { minLength: 1, maxLength: 4 });
const edited = (seed, changes) =>
  changes.reduce((bytes, [place, cut, insert]) => {
    const at = place % (bytes.length + 1);
    return Buffer.concat([bytes.subarray(0, at), insert, bytes.subarray(at + cut)]);
  }, Buffer.from(seed));

test.each(Object.keys(READERS))('any bytes give %s or an error of ours', async (name) => {
  const [read, seeds] = READERS[name];
  for (const seed of seeds) await read(Buffer.from(seed));
  const damaged = fc.tuple(fc.constantFrom(...seeds), edits).map(([seed, changes]) => edited(seed, changes));
  const bytes = fc.oneof(
    { arbitrary: damaged, weight: 9 },
    fc.uint8Array({ maxLength: 200 }).map((random) => Buffer.from(random)),
  );
  await fc.assert(
    fc.asyncProperty(bytes, (input) =>
      read(input).then(
        () => {},
        (error) => void expect(error).toBeInstanceOf(UserError),
      ),
    ),
    { numRuns: 1500 },
  );
});
