import type { Scope } from '../datasets/scope.ts';
import type { OnProgress } from '../progress.ts';
import type { Draft } from '../storage/file-store.ts';

export interface Outcome<Result> {
  result: Result;
  /** Files that the result refers to. They are stored together with it. */
  drafts?: Draft[];
}

/** May run again after a crash, so what it does along the way must be safe to repeat. */
export type Handler<Input, Result> = (scope: Scope, input: Input, onProgress: OnProgress) => Promise<Outcome<Result>>;
