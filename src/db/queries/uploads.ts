import { eq } from 'drizzle-orm';
import type { Db } from '../connect.ts';
import { isAnyOf } from '../sql-fragments.ts';
import { type UploadRow, uploads } from '../tables/uploads.ts';
import { removeUnattachedFiles } from './files.ts';

export function findUploads(db: Db, ids: readonly string[]): Promise<UploadRow[]> {
  return db.select().from(uploads).where(isAnyOf(uploads.id, ids));
}

export async function insertUpload(db: Db, row: typeof uploads.$inferInsert): Promise<UploadRow> {
  const [inserted] = await db.insert(uploads).values(row).returning();
  return inserted;
}

/** Removes the upload and the files that only it was read from. Returns the hashes let go of, or null if unknown. */
export function removeUpload(db: Db, id: string): Promise<string[] | null> {
  return db.transaction(async (transaction) => {
    const [upload] = await transaction.delete(uploads).where(eq(uploads.id, id)).returning();
    if (!upload) return null;
    const originals = await removeUnattachedFiles(transaction, { ids: upload.fileIds });
    return [upload.peaksHash, ...originals, ...(upload.coverage ?? []).map(({ hash }) => hash)];
  });
}
