import { setImmediate as nextTurn } from 'node:timers/promises';

/**
 * Lets callers who come at about the same time share one read. Nobody joins a read that has already begun, so each
 * sees everything that was committed before they asked.
 */
export function sharedRead<T>(read: () => Promise<T>): () => Promise<T> {
  let next: Promise<T> | null = null;
  return () => {
    next ??= nextTurn().then(() => {
      next = null;
      return read();
    });
    return next;
  };
}
