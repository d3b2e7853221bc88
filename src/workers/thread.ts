import { codeOf, type ErrorCode, UserError } from '../errors.ts';
import { renderSvg } from '../formats/svg.ts';
import * as annotations from './tasks/annotations.ts';
import * as coverage from './tasks/coverage.ts';
import * as details from './tasks/details.ts';
import * as peaks from './tasks/peaks.ts';
import * as sequence from './tasks/sequence.ts';
import * as similarity from './tasks/similarity.ts';
import * as statistics from './tasks/statistics.ts';

const tasks = {
  ...peaks,
  ...coverage,
  ...annotations,
  ...details,
  ...statistics,
  ...similarity,
  renderSvg,
  ...sequence,
};

export type Tasks = typeof tasks;

/** An error's class and code do not survive the trip between threads, so they travel as values. */
export type Outcome =
  { value: unknown } | { refusal: { code: ErrorCode; message: string } } | { fault: Error; code?: string };

export default async function runTask({ name, input }: { name: keyof Tasks; input: never }): Promise<Outcome> {
  try {
    return { value: await tasks[name](input) };
  } catch (error) {
    if (error instanceof UserError) return { refusal: { code: error.code, message: error.message } };
    return { fault: error instanceof Error ? error : new Error(String(error)), code: codeOf(error) };
  }
}
