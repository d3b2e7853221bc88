import DataLoader from 'dataloader';
import { LRUCache } from 'lru-cache';
import type { Db } from '../db/connect.ts';
import { findResults, saveResult } from '../db/queries/results.ts';
import { UserError } from '../errors.ts';

export interface ResultIdentity {
  /** A hash of the inputs' content, the analysis, its version and parameters, and the references. */
  key: string;
  analysis: string;
  inputs: string[];
}

interface Computation {
  value: Promise<unknown>;
  waiting: number;
  stop: AbortController;
}

/** Results by key: from memory, else from the database, else computed once however many ask. */
export class ResultStore {
  private readonly db: Db;
  private readonly recent: LRUCache<string, { value: unknown }>;
  private readonly stored: DataLoader<string, string | undefined>;
  private readonly running = new Map<string, Computation>();

  constructor(db: Db, cacheBytes: number) {
    this.db = db;
    this.recent = new LRUCache({ maxSize: Math.ceil(cacheBytes) });
    this.stored = new DataLoader(
      async (keys) => {
        const found = await findResults(db, keys);
        return keys.map((key) => found.get(key));
      },
      { cache: false },
    );
  }

  private keep<T>(key: string, json: string): T {
    const value: T = JSON.parse(json);
    this.recent.set(key, { value }, { size: 2 * json.length });
    return value;
  }

  /** Never computes. */
  async find<T>(key: string): Promise<T | undefined> {
    const recent = this.recent.get(key);
    if (recent) return recent.value as T;
    const json = await this.stored.load(key);
    return json === undefined ? undefined : this.keep(key, json);
  }

  /** The computation is cancelled only when everyone who asked for it has gone. */
  async obtain<T>(
    identity: ResultIdentity,
    compute: (signal: AbortSignal) => Promise<T>,
    signal?: AbortSignal,
  ): Promise<T> {
    const recent = this.recent.get(identity.key);
    if (recent) return recent.value as T;
    if (signal?.aborted) throw new UserError('CANCELLED', 'The work was cancelled.');
    const computation = this.running.get(identity.key) ?? this.begin(identity, compute);
    const leave = (): void => {
      if (--computation.waiting > 0) return;
      this.running.delete(identity.key);
      computation.stop.abort();
    };
    computation.waiting++;
    signal?.addEventListener('abort', leave);
    try {
      return (await computation.value) as T;
    } finally {
      signal?.removeEventListener('abort', leave);
      if (this.running.get(identity.key) === computation) this.running.delete(identity.key);
    }
  }

  private begin<T>(identity: ResultIdentity, compute: (signal: AbortSignal) => Promise<T>): Computation {
    const stop = new AbortController();
    const findOrCompute = async (): Promise<T> => {
      const found = await this.find<T>(identity.key);
      if (found !== undefined) return found;
      const json = JSON.stringify(await compute(stop.signal));
      await saveResult(this.db, identity, json);
      return this.keep(identity.key, json);
    };
    const computation = { value: findOrCompute(), waiting: 0, stop };
    this.running.set(identity.key, computation);
    return computation;
  }

  /** After a deletion, so that nothing of the deleted data stays in memory. */
  forgetRecent(): void {
    this.recent.clear();
  }
}
