import { Unavailable } from './analysis.ts';
import { type Dataset, isSample } from './dataset.ts';

export function missingFile(dataset: Dataset, what: 'peaks' | 'coverage'): Unavailable {
  return new Unavailable(
    isSample(dataset)
      ? `There is no published result for this sample, and its ${what} file is not on this server. Attach it with \`rlbase import samples DIR|URL\`.`
      : 'This needs coverage. Upload a bigWig or bedGraph along with the peaks (`coverage` in createUpload, or --coverage).',
  );
}

/** `subcommand` is the `rlbase import` that loads it from a local file. */
export function missingReference(genome: string, what: string, subcommand: string): Unavailable {
  return new Unavailable(
    `${genome} has no ${what} on this server. Run \`rlbase import genome ${genome}\`, or \`rlbase import ${subcommand} --genome ${genome}\`.`,
  );
}
