import { and, eq, lt, type SQL, sql } from 'drizzle-orm';
import type { Db } from '../connect.ts';
import { isAnyOf, textArray } from '../sql-fragments.ts';
import { referenceSets } from '../tables/genomes.ts';
import { jobs } from '../tables/jobs.ts';
import { samples } from '../tables/samples.ts';
import { contents, type FileRow, files, results, uploads } from '../tables/uploads.ts';

export async function findFile(db: Db, id: string): Promise<FileRow | undefined> {
  const [row] = await db.select().from(files).where(eq(files.id, id));
  return row;
}

export async function insertFile(db: Db, row: typeof files.$inferInsert): Promise<void> {
  await db.insert(files).values(row);
}

/** Until the transaction ends, no other process adds or removes these contents. */
export async function lockContents(transaction: Db, hashes: string[]): Promise<void> {
  await transaction.execute(sql`
    select pg_advisory_xact_lock(hashtextextended(hash, 0))
    from (select hash from unnest(${textArray(hashes)}) hash order by hash) ordered`);
}

export const DELETION_LOCK = 810_002;

/** False while a backup is copying the files. */
export async function mayDeleteContents(transaction: Db): Promise<boolean> {
  const [{ may }] = await transaction.execute<{ may: boolean }>(
    sql`select pg_try_advisory_xact_lock_shared(${DELETION_LOCK}) as may`,
  );
  return may;
}

export async function recordContents(transaction: Db, rows: (typeof contents.$inferInsert)[]): Promise<void> {
  if (rows.length > 0) await transaction.insert(contents).values(rows).onConflictDoNothing();
}

export async function listContents(db: Db): Promise<string[]> {
  return (await db.select({ hash: contents.hash }).from(contents)).map(({ hash }) => hash);
}

export async function storedBytes(db: Db, fromUser: boolean): Promise<number> {
  const [{ total }] = await db
    .select({ total: sql<string>`coalesce(sum(${contents.size}), 0)` })
    .from(contents)
    .where(eq(contents.fromUser, fromUser));
  return Number(total);
}

/** Of these contents, those that no row refers to. */
export async function unusedAmong(db: Db, hashes: string[]): Promise<string[]> {
  const asTrack = sql`jsonb_build_array(jsonb_build_object('hash', content))`;
  const rows = await db.execute<{ content: string }>(sql`
    select content from unnest(${textArray(hashes)}) content
    where not exists (select from ${files} where ${files.hash} = content)
      and not exists (select from ${uploads} where ${uploads.peaksHash} = content)
      and not exists (select from ${uploads} where ${uploads.coverage} @> ${asTrack})
      and not exists (select from ${samples} where ${samples.peaksHash} = content)
      and not exists (select from ${samples} where ${samples.coverage} @> ${asTrack})
      and not exists (select from ${referenceSets} where ${referenceSets.fileHash} = content)
      and not exists (select from ${jobs} where ${jobs.contents} @> array[content])`);
  return rows.map(({ content }) => content);
}

/** Along with every result that was computed from them. */
export async function forgetContents(transaction: Db, hashes: string[]): Promise<void> {
  await transaction.delete(results).where(sql`${results.inputs} && ${textArray(hashes)}`);
  await transaction.delete(contents).where(isAnyOf(contents.hash, hashes));
}

export const hoursAgo = (hours: number): SQL => sql`now() - ${hours}::float8 * interval '1 hour'`;

/** Removes those of the files that no upload was read from and no job reads, and returns their contents. */
export async function removeUnattachedFiles(
  db: Db,
  which: { ids: string[] } | { hashes: string[] } | { olderThanHours: number },
): Promise<string[]> {
  const chosen =
    'ids' in which
      ? isAnyOf(files.id, which.ids)
      : 'hashes' in which
        ? isAnyOf(files.hash, which.hashes)
        : lt(files.createdAt, hoursAgo(which.olderThanHours));
  const removed = await db
    .delete(files)
    .where(
      and(
        chosen,
        sql`not exists (select from ${uploads} where ${uploads.fileIds} @> array[${files.id}])`,
        sql`not exists (select from ${jobs} where ${jobs.contents} @> array[${files.hash}] and ${jobs.finishedAt} is null)`,
      ),
    )
    .returning({ hash: files.hash });
  return removed.map(({ hash }) => hash);
}
