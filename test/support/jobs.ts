import postgres from 'postgres';
import { onTestFinished } from 'vitest';
import { until } from './command.ts';

const JOB = 'id state position progress { step } error { code message }';

export const jobState = async (api, id, more = '') => (await api.query(`{ job(id: "${id}") { ${JOB} ${more} } }`)).job;

export async function jobEnd(api, id, more = '') {
  await until(async () => !['QUEUED', 'RUNNING'].includes((await jobState(api, id)).state), `job ${id} to end`);
  return jobState(api, id, more);
}

export const startAnalysis = async (api, id, seed) =>
  (await api.query(`mutation { startAnalysis(dataset: "${id}", options: { seed: ${seed} }) { id } }`)).startAnalysis.id;

/** Stops all writing to a table, so that a test can strike while work is half done, without racing it. */
export async function holdWrites(url, table) {
  const [holder, watcher] = [postgres(url, { max: 1 }), postgres(url, { max: 1 })];
  await holder`begin`;
  await holder`lock table ${holder(table)} in exclusive mode`;
  const waiting = () =>
    watcher`select from pg_locks join pg_stat_activity using (pid)
      where relation = ${table}::regclass and not granted and backend_type = 'client backend'
        and query not like 'delete from "results"%'`;
  const release = () => Promise.all([holder.end(), watcher.end()]);
  onTestFinished(release);
  return {
    // The clean-up that every process starts with waits too, and is not the work meant.
    untilBlocked: () => until(async () => (await waiting()).length > 0, `a write to ${table}`),
    release,
  };
}
