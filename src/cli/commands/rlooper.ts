import { type Command, InvalidArgumentError, Option } from 'commander';
import { DEFAULT_RLOOPER_OPTIONS as DEFAULTS } from '../../analysis/sequence/rlooper-options.ts';
import { parseWhole } from '../../formats/text/numbers.ts';
import { numberOption, wholeOption } from '../option-parsers.ts';
import type { RlooperFlags } from '../run-rlooper.ts';

function wholeOr(...words: string[]): (text: string) => number | string {
  return (text) => {
    if (words.includes(text)) return text;
    if (!Number.isNaN(parseWhole(text))) return parseWhole(text);
    throw new InvalidArgumentError(`Expected a whole number or ${words.join(' or ')}.`);
  };
}

export function addRlooper(program: Command): void {
  program
    .command('rlooper')
    .description('predict R-loops with the R-looper equilibrium model; needs no database')
    .argument('<sequence>', 'a FASTA file, plain or gzipped, or a 2bit file')
    .argument('<output-base>', 'what the names of the output files begin with')
    .option('--sigma <density>', 'superhelical density', numberOption, DEFAULTS.sigma)
    .option(
      '--N <bases>',
      'superhelical domain, or auto for each record’s length',
      wholeOr('auto'),
      DEFAULTS.domainLength,
    )
    .option('--a <energy>', 'nucleation energy in kcal/mol', numberOption, DEFAULTS.nucleationEnergy)
    .option('--minlength <bases>', 'shortest loop', wholeOption, DEFAULTS.minLength)
    .option('--maxlength <bases>', 'longest loop, or auto, or none', wholeOr('auto', 'none'), DEFAULTS.maxLength)
    .option('--unconstrained', 'nicked or linear DNA, without superhelical energy')
    .option('--circular', 'the sequence is a ring')
    .option('--homopolymer <energy>', 'give every step this energy', numberOption)
    .option('--reverse', 'reverse the letters first')
    .option('--complement', 'complement the letters first')
    .option('--invert', 'both of these')
    .addOption(
      new Option('--strand <strand>', 'the strand that reads like the RNA (default: the header’s, or +)').choices([
        '+',
        '-',
      ]),
    )
    .option('--region <chr:first-last>', 'model only this part of a 2bit file (1-based, inclusive)')
    .option('--localaverageenergy', 'also write _avgG.wig')
    .option('--bedfile', 'also write peaks to _bpprob.bed and _mfe.bed')
    .option('--sensitivity <power>', 'peaks lie above ten to this power', wholeOption, DEFAULTS.sensitivity)
    .option('--top <number>', 'print this many of the lowest-energy loops', wholeOption)
    .option('--residuals', 'print residual twist, linking difference and superhelicity')
    .option('--dump', 'also write every loop to _dump.txt')
    .option('--chart', 'also draw the tracks, with the RLFS, in _chart.svg')
    .action(async (path: string, outputBase: string, flags: RlooperFlags) => {
      const { runRlooper } = await import('../run-rlooper.ts');
      await runRlooper(path, outputBase, flags);
    });
}
