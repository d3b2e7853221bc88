import { expect, onTestFinished, test } from 'vitest';
import { startWorker } from '../../src/jobs/worker.ts';
import { useApp } from '../support/app.ts';
import { holdWrites, jobEnd, jobState, startAnalysis } from '../support/jobs.ts';

const app = useApp('demo', { RLBASE_MAX_QUEUED_JOBS: '3' });
const cancel = async (id) => (await app.query(`mutation { cancelJob(id: "${id}") { state } }`)).cancelJob.state;
const START_UPLOADS = 'mutation ($inputs: [UploadInput!]!) { startUploads(inputs: $inputs) { id } }';
const useWorker = () => {
  const worker = startWorker(app.services);
  onTestFinished(() => worker.stop());
};

test('jobs wait in order up to a limit, show progress, and can be cancelled waiting or running', async () => {
  const ids = [];
  for (const seed of [11, 12, 13]) ids.push(await startAnalysis(app, 'DEMO0001', seed));
  await expect(startAnalysis(app, 'DEMO0001', 14)).rejects.toMatchObject({
    code: 'BUSY',
    message: 'The queue is full: 3 are waiting, and the limit is 3 (RLBASE_MAX_QUEUED_JOBS). Try again later.',
  });
  const positions = () => Promise.all(ids.map(async (id) => (await jobState(app, id)).position));
  expect(await positions()).toEqual([1, 2, 3]);
  expect(await cancel(ids[1])).toBe('CANCELLED');
  expect(await positions()).toEqual([1, null, 2]);

  const hold = await holdWrites(app.env.DATABASE_URL, 'results');
  useWorker();
  await expect
    .poll(() => jobState(app, ids[0]), { timeout: 30_000 })
    .toMatchObject({ state: 'RUNNING', progress: { step: 'Analysing' } });
  expect(await cancel(ids[0])).toBe('CANCELLED');
  await hold.release();
  expect((await jobEnd(app, ids[2])).state).toBe('SUCCEEDED');
  expect([(await jobState(app, ids[0])).state, await cancel(ids[2])]).toEqual(['CANCELLED', 'SUCCEEDED']);
});

test('a bad row fails only its own upload of a batch, with the real error', async () => {
  useWorker();
  const inputs = ['chr1 100 900', `${'chr1 100 900\n'.repeat(5000)}chr1 900 100`].map((text) => ({
    genome: 'demo1',
    peaks: { text },
  }));
  const { startUploads } = await app.query(START_UPLOADS, { inputs });
  const { result } = await jobEnd(
    app,
    startUploads.id,
    'result { ... on UploadsResult { items { upload { peakCount } error { message } } } }',
  );
  expect(result.items).toEqual([
    { upload: { peakCount: 1 }, error: null },
    { upload: null, error: { message: expect.stringContaining('Line 5,001') } },
  ]);
});

test.each([
  ['mutation { startAnalysis(dataset: "nobody") { id } }', {}, /nobody/],
  ['mutation { startAnalysis(dataset: "DEMO0001", options: { stepSize: 7 }) { id } }', {}, /divide 5000/],
  [START_UPLOADS, { inputs: [{ genome: 'unheard', peaks: { text: 'chr1 1 2' } }] }, /unheard/],
  [START_UPLOADS, { inputs: [{ genome: 'demo1', peaks: { fileId: 'absent' } }] }, /absent/],
])('bad input gets no job id: %s %j', async (query, variables, message) => {
  expect((await app.refusal(query, variables)).message).toMatch(message);
});
