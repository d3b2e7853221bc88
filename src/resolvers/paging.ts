import type { PageRequest } from '../db/keyset.ts';
import { requireWhole } from '../errors.ts';
import { enforceLimit } from '../limits.ts';
import type { Context } from './context.ts';

export const DEFAULT_PAGE_SIZE = 25;

export function pageSize({ settings }: Context, first: number | null | undefined): number {
  const size = first ?? DEFAULT_PAGE_SIZE;
  enforceLimit(settings.limits, 'maxPageSize', '"first"', size);
  return requireWhole('"first"', size, 0, settings.limits.maxPageSize);
}

export function pageRequest(
  context: Context,
  { first, after }: { first?: number | null; after?: string | null },
): PageRequest {
  return { first: pageSize(context, first), after };
}

export function once<T>(load: () => Promise<T>): () => Promise<T> {
  let value: Promise<T> | undefined;
  return () => {
    value ??= load();
    return value;
  };
}
