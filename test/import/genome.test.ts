import { gzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { useApp } from '../support/app.ts';
import { scratchFile } from '../support/data.ts';
import { serveBytes } from '../support/file-host.ts';
import { httpStub } from '../support/http-stub.ts';

// Stand-ins for UCSC and RLBase's bucket, in their documented formats, for a made-up genome.
const UCSC = '/hgdownload.soe.ucsc.edu/goldenPath/toyGen1';
const BUCKET = '/rlbase-data.s3.amazonaws.com';
const tabs = (text) => text.replaceAll(' ', '\t');
const table = (name, columns, rows) => ({
  [`${UCSC}/database/${name}.sql`]: `CREATE TABLE \`${name}\` (\n${columns
    .split(' ')
    .map((column) => `  \`${column}\` varchar(255) NOT NULL,\n`)
    .join('')}  KEY \`bin\` (\`bin\`)\n);`,
  [`${UCSC}/database/${name}.txt.gz`]: gzipSync(tabs(rows)),
});
const FILES = {
  [`${UCSC}/bigZips/toyGen1.chrom.sizes`]: tabs('chr1 100000\nchr2 50000\n'),
  [`${UCSC}/bigZips/toyGen1.chromAlias.txt`]: `# ucsc\trefseq\n${tabs('chr1 NC_1.1\nchr2 NC_2.1\n')}`,
  [`${UCSC}/database/refGene.txt.gz`]: gzipSync(
    tabs('585 NM_1 chr1 + 1000 9000 1500 8500 2 1000,8000, 2000,9000, 0 ABC cmpl cmpl 0,0,\n'),
  ),
  ...table(
    'rmsk',
    'bin genoName genoStart genoEnd repClass',
    '1 chr1 10 20 LINE\n1 chr1 15 30 LINE\n1 chr2 10 20 SINE\n1 chr2 30 40 DNA?\n',
  ),
  ...table('knownGene', 'name chrom strand txStart txEnd', 'T1 chr1 + 5 50\n'),
  ...table('knownAttrs', 'kgID transcriptType', 'T1 lncRNA\n'),
  ...table('cpgIslandExt', 'bin chrom chromStart chromEnd', '1 chr1 10 20\n'),
  [`${BUCKET}/rlfs-beds/toyGen1.rlfs.bed`]: tabs('chr1 900 1200 . . +\n'),
  [`${BUCKET}/annotations/toyGen1/CpG_Islands.csv.gz`]: gzipSync('<html>Sorry</html>'),
  [`${BUCKET}/annotations/toyGen1/G4Qpred.csv.gz`]: gzipSync(
    'chrom,start,end,strand,name\nchr1,5,9,*,G4Qpred__tl:4-5_nl:1__1\nchr1,7,19,*,G4Qpred__tl:6+__2\n',
  ),
  [`${BUCKET}/annotations/toyGen1/Transcript_Features.csv.gz`]: gzipSync(
    'chrom,start,end,strand,name\nchr1,501,501,+,Transcript_Features__TSS__1\n',
  ),
};
const host = await httpStub((request, response) =>
  serveBytes(request, response, FILES[request.url] && Buffer.from(FILES[request.url])),
);
afterAll(host.close);
const app = useApp('demo', { RLBASE_MIRROR: host.url });

test('import genome takes what answers, falls back where it can, and ends with what works', async () => {
  const { stdout, stderr } = await app.succeed('import', 'genome', 'toyGen1');
  expect(stderr).toMatch(/Warning: skewr: Could not fetch .*404/);
  expect(stdout).toMatch(
    /Analyses on toyGen1\n {2}rlfs +works\n {2}quality +works\n {2}noise +works\n {2}correlation +unavailable .*import windows/,
  );
  const { genome } = await app.query('{ genome(id: "TOYGEN1") { references { kind db type size } } }');
  expect(
    genome.references
      .filter(({ db }) => db && db !== 'Transcript_Features')
      .map(({ db, type, size }) => `${db} ${type} ${size}`),
  ).toEqual([
    'CpG_Islands CpG_Islands 1',
    'G4Qpred tl:4-5_nl:1 1',
    'G4Qpred tl:6+ 1',
    'Repeat_Masker LINE 1',
    'Repeat_Masker SINE 1',
    'knownGene_RNAs lncRNA 1',
  ]);
});

test('aliases apply, and RLBase’s 1-based Transcript_Features are used in place of the gene model’s', async () => {
  const text = 'NC_1.1 499 500\nchr1 500 501\nchr1 1000 1001\nchr1 3000 3001';
  const { peaks } = await app.upload({ genome: 'toyGen1', peaks: { text } }, 'peaks { nodes { feature genes } }');
  expect(peaks.nodes).toEqual([
    { feature: 'INTERGENIC', genes: [] },
    { feature: 'TSS', genes: [] },
    { feature: 'FIVE_UTR', genes: ['ABC'] },
    { feature: 'INTRON', genes: ['ABC'] },
  ]);
});

test('a genome that UCSC lacks needs its sizes, and a missing reference spoils only its own analyses', async () => {
  expect((await app.run('import', 'genome', 'my_worm')).stderr).toMatch(
    /For a genome that UCSC lacks, give --sequence FILE or --chrom-sizes FILE/,
  );
  await app.succeed('import', 'genome', 'my_worm', '--chrom-sizes', scratchFile('sizes', 'I 5000\n'));
  await app.succeed(
    'import',
    'annotation',
    scratchFile('a.bed', 'I 5 9\n'),
    '--genome',
    'my_worm',
    '--db',
    'Mine',
    '--type',
    'Sites',
  );
  const { analyses } = await app.upload(
    { genome: 'my_worm', peaks: { text: 'I 1 7' } },
    'analyses { name available reason }',
  );
  expect(analyses.filter(({ available }) => available).map(({ name }) => name)).toEqual(['featureEnrichment']);
  expect(analyses.find(({ name }) => name === 'genes').reason).toContain('`rlbase import genes FILE --genome my_worm`');
});

test('lengths that stored data rests on cannot be changed', async () => {
  const { status, stderr } = await app.run(
    'import',
    'genome',
    'my_worm',
    '--chrom-sizes',
    scratchFile('sizes', 'chrI 4000\n'),
  );
  expect([status, stderr]).toEqual([1, expect.stringMatching(/"chrI" has 4,000 bases here, but 5,000 in the my_worm/)]);
});
