import { and, eq, lt, sql } from 'drizzle-orm';
import type { Db } from '../connect.ts';
import { jobs } from '../tables/jobs.ts';
import { results, uploads } from '../tables/uploads.ts';
import { hoursAgo } from './files.ts';

export async function expiredIds(db: Db, hours: number): Promise<{ uploads: string[]; jobs: string[] }> {
  const oldUploads = await db
    .select({ id: uploads.id })
    .from(uploads)
    .where(lt(uploads.createdAt, hoursAgo(hours)));
  const oldJobs = await db
    .select({ id: jobs.id })
    .from(jobs)
    .where(lt(jobs.finishedAt, hoursAgo(hours)));
  return { uploads: oldUploads.map(({ id }) => id), jobs: oldJobs.map(({ id }) => id) };
}

/** There is no end to the seeds that can be asked of a public sample, and each result can be computed again. */
export async function removeOneOffResults(db: Db, olderThanHours: number): Promise<void> {
  await db.delete(results).where(and(eq(results.isDefault, false), lt(results.createdAt, hoursAgo(olderThanHours))));
}

export async function countStored(
  db: Db,
): Promise<{ uploads: number; results: number; databaseBytes: number; serverVersion: string }> {
  const [row] = await db.execute<{ bytes: string; version: string }>(
    sql`select pg_database_size(current_database()) as bytes, current_setting('server_version') as version`,
  );
  return {
    uploads: await db.$count(uploads),
    results: await db.$count(results),
    databaseBytes: Number(row.bytes),
    serverVersion: row.version,
  };
}
