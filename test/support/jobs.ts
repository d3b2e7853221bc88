import postgres from 'postgres';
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
  const sql = postgres(url, { max: 1 });
  await sql`begin`;
  await sql`lock table ${sql(table)} in exclusive mode`;
  return {
    untilBlocked: () =>
      until(
        async () => (await sql`select from pg_locks where relation = ${table}::regclass and not granted`).length > 0,
        `a write to ${table}`,
      ),
    release: () => sql.end(),
  };
}
