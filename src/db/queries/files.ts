import { eq, sql } from 'drizzle-orm';
import type { Db } from '../connect.ts';
import { textArray } from '../sql-fragments.ts';
import { samples } from '../tables/samples.ts';
import { type FileRow, files, results, uploads } from '../tables/uploads.ts';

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

/** Of these contents, those that no row refers to. Their results are deleted. */
export async function forgetUnusedContents(transaction: Db, hashes: string[]): Promise<string[]> {
  const asTrack = sql`jsonb_build_array(jsonb_build_object('hash', content))`;
  const rows = await transaction.execute<{ content: string }>(sql`
    select content from unnest(${textArray(hashes)}) content
    where not exists (select from ${files} where ${files.hash} = content)
      and not exists (select from ${uploads} where ${uploads.peaksHash} = content or ${uploads.coverage} @> ${asTrack})
      and not exists (select from ${samples} where ${samples.peaksHash} = content or ${samples.coverage} @> ${asTrack})`);
  const unused = rows.map(({ content }) => content);
  await transaction.delete(results).where(sql`${results.inputs} && ${textArray(unused)}`);
  return unused;
}
