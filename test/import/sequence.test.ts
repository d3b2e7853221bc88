import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { useApp } from '../support/app.ts';
import { scratchFile } from '../support/data.ts';
import { serveBytes } from '../support/file-host.ts';
import { httpStub } from '../support/http-stub.ts';
import { generatedDna } from '../support/sequence.ts';
import { storedFiles } from '../support/stored-files.ts';

// A made-up genome with a G-rich stretch every 20 kb or so, and peaks around those.
const MOTIF = `GGGAGGGAGGG${'GGAGT'.repeat(60)}`;
const peaks = [];
const chromosomes = ['chr1', 'chr2'].map((chrom, index) => {
  let letters = '';
  for (let site = 0; site < 60; site++) {
    letters += generatedDna(12_000 + ((site * 7919) % 16_000), 100 * index + site, 'AACGTT');
    peaks.push(`${chrom}\t${letters.length - 300 - 20 * site}\t${letters.length + 600 + 20 * site}\n`);
    letters += MOTIF;
  }
  return { chrom, letters: letters + 'AT'.repeat(5000) };
});
const FASTA = chromosomes.map(({ chrom, letters }) => `>${chrom}\n${letters}\n`).join('');

const files = {};
const host = await httpStub((request, response) => serveBytes(request, response, files[request.url]));
afterAll(host.close);
const app = useApp('demo', { RLBASE_MIRROR: host.url });
const rlfsCount = async (id) =>
  (await app.query(`{ genome(id: "${id}") { references { kind size } } }`)).genome.references.find(
    ({ kind }) => kind === 'rlfs',
  ).size;

test('two commands lead from a FASTA and a peak file to a verdict', async () => {
  const fasta = scratchFile('toy.fa.gz', gzipSync(FASTA));
  await app.succeed('import', 'genome', 'toy', '--sequence', fasta);
  const { stdout } = await app.succeed('analyze', scratchFile('peaks.bed', peaks.join('')), '--genome', 'toy');
  expect(stdout).toMatch(/Verdict: POS\./);
  const merged = (await app.succeed('rlfs', fasta, '--format', 'merged')).stdout;
  expect(await rlfsCount('toy')).toBe(merged.trim().split('\n').length);
});

test('a stored interval and the same letters pasted give the same predictions', async () => {
  const start = chromosomes[1].letters.indexOf(MOTIF) - 200;
  const letters = chromosomes[1].letters.slice(start, start + 1000);
  const ask = async (input) =>
    (
      await app.query(
        'query ($input: SequenceInput!) { sequence(input: $input) { letters rlfs { nodes { start model } } rlooper { probability exportUrl charts { svgUrl } } } }',
        { input },
      )
    ).sequence;
  const stored = await ask({ genome: 'toy', interval: { chrom: '2', start, end: start + 1000 } });
  const pasted = await ask({ text: letters.toLowerCase() });
  expect([stored.letters, stored.rlooper.probability]).toEqual([letters, pasted.rlooper.probability]);
  expect(pasted.rlfs.nodes.length).toBeGreaterThan(0);
  expect(stored.rlfs.nodes).toEqual(pasted.rlfs.nodes.map((hit) => ({ ...hit, start: hit.start + start })));
  for (const { rlooper } of [stored, pasted]) {
    expect(await (await fetch(app.url + rlooper.charts[0].svgUrl)).text()).toMatch(/^<svg/);
    expect((await (await fetch(app.url + rlooper.exportUrl)).text()).trim().split('\n')).toHaveLength(1001);
  }
});

test.each([
  [{ text: 'ACGT!ACGT' }, /"!"/],
  [{ text: 'A'.repeat(1_000_001) }, /over the limit of 1,000,000 \(RLBASE_MAX_SEQUENCE_BASES\)/],
  [{ genome: 'toy', interval: { chrom: 'chr9', start: 0, end: 5 } }, /chr9/],
  [{}, /text/],
])('a bad sequence is explained (%#)', async (input, message) => {
  const refusal = await app.refusal('query ($input: SequenceInput!) { sequence(input: $input) { name } }', { input });
  expect(refusal.message).toMatch(message);
});

test('when the bucket has no RLFS, import genome finds them in UCSC’s 2bit', async () => {
  const { files: store } = app.services;
  const contents = await Promise.all(
    storedFiles(app.env.RLBASE_DATA_DIR).map(async (hash) => readFileSync(await store.pathOf(hash))),
  );
  const folder = '/hgdownload.soe.ucsc.edu/goldenPath/toyGen2/bigZips';
  const twoBits = contents.filter((bytes) => bytes.readUInt32LE(0) === 0x1a412743);
  files[`${folder}/toyGen2.2bit`] = twoBits.find((bytes) => bytes.readUInt32LE(8) === chromosomes.length);
  files[`${folder}/toyGen2.chrom.sizes`] = Buffer.from(
    chromosomes.map(({ chrom, letters }) => `${chrom}\t${letters.length}\n`).join(''),
  );
  expect((await app.succeed('import', 'genome', 'toyGen2')).stdout).toMatch(/quality +works/);
  expect(await rlfsCount('toyGen2')).toBe(await rlfsCount('toy'));
});
