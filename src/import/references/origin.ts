import { hash } from 'node:crypto';
import { basename } from 'node:path';
import { hashOf } from '../../datasets/hash.ts';
import type { NewDataSource } from '../../db/tables/catalog.ts';

/** A file to import, and how to name it to users: its URL or bare name, never a path on the server. */
export interface Origin {
  path: string;
  url?: string;
}

export function sourceFor(
  { path, url }: Origin,
  what: string,
  contents: Uint8Array[],
  generated: boolean,
): NewDataSource {
  const version = hashOf(contents.map((bytes) => hash('sha256', bytes))).slice(0, 12);
  return {
    id: `file/${hashOf([what, url ?? basename(path), version]).slice(0, 16)}`,
    description: `${what}, from ${url ? new URL(url).host : basename(path)}`,
    url,
    version,
    generated,
  };
}
