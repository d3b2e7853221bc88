import DataLoader from 'dataloader';
import type { Scope } from '../datasets/scope.ts';
import { findUploads } from '../db/queries/uploads.ts';
import type { UploadRow } from '../db/tables/uploads.ts';

export interface Context extends Scope {
  loaders: {
    upload: DataLoader<string, UploadRow | null>;
  };
}

/** Fetches all the keys asked for in one tick with one statement. */
function byKey<Row>(
  fetch: (keys: readonly string[]) => Promise<Row[]>,
  keyOf: (row: Row) => string,
): DataLoader<string, Row | null> {
  return new DataLoader(async (keys) => {
    const rows = new Map((await fetch(keys)).map((row) => [keyOf(row), row]));
    return keys.map((key) => rows.get(key) ?? null);
  });
}

export function createContext(scope: Scope): Context {
  const { db } = scope;
  return {
    ...scope,
    loaders: {
      upload: byKey(
        (ids) => findUploads(db, ids),
        ({ id }) => id,
      ),
    },
  };
}
