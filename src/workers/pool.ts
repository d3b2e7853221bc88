import { Piscina } from 'piscina';
import { UserError } from '../errors.ts';
import { type TimeLimit, timeLimitError } from '../limits.ts';
import { packagePath } from '../package-info.ts';
import type { Settings } from '../settings.ts';
import type { Outcome, Tasks } from './thread.ts';

/** Parsing and analysis run here, so the event loop stays free for look-ups. */
export class ThreadPool {
  private readonly threads: Piscina;
  private readonly settings: Settings;

  constructor(settings: Settings) {
    this.settings = settings;
    this.threads = new Piscina({
      filename: packagePath('dist/workers/entry.cjs'),
      minThreads: settings.threads,
      maxThreads: settings.threads,
      // A lower priority, where the system allows it, lets look-ups overtake analyses on a busy machine.
      niceIncrement: 5,
    });
  }

  /** Stops the task at its deadline, or when `signal` aborts. */
  async run<Name extends keyof Tasks>(
    name: Name,
    input: Parameters<Tasks[Name]>[0],
    { signal, timeLimit = 'maxAnalysisSeconds' }: { signal?: AbortSignal; timeLimit?: TimeLimit } = {},
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    const stop = new AbortController();
    const cancel = (): void => stop.abort(new UserError('CANCELLED', 'The work was cancelled.'));
    const { limits } = this.settings;
    const deadline = setTimeout(
      () => stop.abort(timeLimitError(limits, timeLimit)),
      Math.min(1000 * limits[timeLimit], 2 ** 31 - 1),
    );
    if (signal?.aborted) cancel();
    signal?.addEventListener('abort', cancel);
    try {
      const outcome: Outcome = await this.threads.run({ name, input }, { signal: stop.signal });
      if ('refusal' in outcome) throw new UserError(outcome.refusal.code, outcome.refusal.message);
      if ('fault' in outcome) throw Object.assign(outcome.fault, { code: outcome.code });
      return outcome.value as Awaited<ReturnType<Tasks[Name]>>;
    } catch (error) {
      throw stop.signal.aborted ? stop.signal.reason : error;
    } finally {
      clearTimeout(deadline);
      signal?.removeEventListener('abort', cancel);
    }
  }

  close(): Promise<void> {
    return this.threads.destroy();
  }
}
