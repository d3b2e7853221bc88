import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import postgres from 'postgres';
import S3rver from 's3rver';
import { expect, onTestFinished, test } from 'vitest';
import { client } from '../support/client.ts';
import { serve, startRlbase, until } from '../support/command.ts';
import { scratchFolder } from '../support/data.ts';
import { httpStub } from '../support/http-stub.ts';
import { jobEnd } from '../support/jobs.ts';

const DEBIAN = '/usr/lib/postgresql';
const BIN =
  existsSync(DEBIAN) &&
  readdirSync(DEBIAN)
    .map((version) => join(DEBIAN, version, 'bin'))
    .find((bin) => existsSync(join(bin, 'initdb')));
if (!BIN && process.env.CI) throw new Error('This test must run in CI, but Debian’s postgresql is not installed.');

async function startDebianPostgres() {
  const folder = scratchFolder();
  chmodSync(folder, 0o777);
  const asUser = process.getuid() === 0 ? { uid: 65534, gid: 65534, cwd: folder } : {};
  const data = join(folder, 'data');
  expect(
    spawnSync(join(BIN, 'initdb'), ['-D', data, '-U', 'rlbase', '-A', 'trust', '-E', 'UTF8', '-N'], asUser).status,
  ).toBe(0);
  const spare = await httpStub(() => {});
  const { port } = new URL(spare.url);
  await spare.close();
  const server = spawn(join(BIN, 'postgres'), ['-D', data, '-p', port, '-h', '127.0.0.1', '-k', ''], {
    ...asUser,
    stdio: 'ignore',
  });
  onTestFinished(() => server.kill('SIGQUIT') && once(server, 'exit'));
  await until(() => spawnSync(join(BIN, 'pg_isready'), ['-h', '127.0.0.1', '-p', port]).status === 0, 'PostgreSQL');
  return `postgres://rlbase@127.0.0.1:${port}/postgres`;
}

async function startS3() {
  const directory = scratchFolder();
  const s3 = new S3rver({
    address: '127.0.0.1',
    port: 0,
    silent: true,
    directory,
    configureBuckets: [{ name: 'lab' }],
  });
  const { port } = await s3.run();
  onTestFinished(() => s3.close());
  return {
    objects: () => readdirSync(directory, { recursive: true }).filter((path) => path.endsWith('_object')),
    env: {
      RLBASE_STORE: 's3://lab/rlbase',
      RLBASE_S3_ENDPOINT: `http://127.0.0.1:${port}`,
      AWS_ACCESS_KEY_ID: 'S3RVER',
      AWS_SECRET_ACCESS_KEY: 'S3RVER',
    },
  };
}

test.skipIf(!BIN)('two servers and two workers on an external PostgreSQL and S3 start together and agree', async () => {
  const [DATABASE_URL, s3] = [await startDebianPostgres(), await startS3()];
  const machines = [0, 1, 2, 3].map(() => ({ DATABASE_URL, RLBASE_DATA_DIR: scratchFolder(), ...s3.env }));
  const workers = machines.slice(2).map((env) => startRlbase(['worker'], env));
  const starting = machines.slice(0, 2).map((env) => serve(env, ['--no-worker']));
  onTestFinished(async () => {
    const servers = (await Promise.allSettled(starting)).flatMap(({ value }) => value ?? []);
    await Promise.all([...workers, ...servers].map(({ child, finished }) => child.kill('SIGTERM') && finished));
  });
  const [one, other] = (await Promise.all(starting)).map(({ url }) => client(url));

  const sql = postgres(DATABASE_URL);
  const journal = JSON.parse(readFileSync('migrations/meta/_journal.json', 'utf8'));
  expect(await sql`select from drizzle.__drizzle_migrations`).toHaveLength(journal.entries.length);
  await sql.end();

  const before = s3.objects();
  const example = async (name) => one.sendBytes(await (await fetch(`${other.url}/examples/${name}`)).arrayBuffer());
  const input = {
    genome: 'demo1',
    mode: 'DRIP',
    peaks: await example('demo-good.broadPeak'),
    coverage: await example('demo-good.bw'),
  };
  const { job } = await other.query(
    'mutation ($inputs: [UploadInput!]!) { job: startUploads(inputs: $inputs) { id } }',
    { inputs: [input] },
  );
  const { result } = await jobEnd(one, job.id, 'result { ... on UploadsResult { items { upload { id } } } }');
  const { id } = result.items[0].upload;

  const everything = `quality { prediction probability } noise { index } rlfs(seed: 9) { permuted }
    correlation { samples { r } } similarSamples { jaccard } peaks(first: 3) { nodes { start genes } }`;
  const answers = await Promise.all([one, other].map((api) => api.select(id, everything)));
  expect(answers[0].quality.prediction).toBe('POS');
  expect(answers[1]).toEqual(answers[0]);
  expect(s3.objects().length).toBeGreaterThan(before.length);

  await one.query(`mutation { deleteJob(id: "${job.id}") deleteUpload(id: "${id}") }`);
  expect([await other.select(id, 'id'), s3.objects()]).toEqual([null, before]);
  expect(workers.map(({ child }) => child.exitCode)).toEqual([null, null]);
});
