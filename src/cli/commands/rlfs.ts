import { type Command, Option } from 'commander';
import { listOption } from '../option-parsers.ts';
import type { RlfsFlags } from '../run-rlfs.ts';
import { settingsOf } from '../with-services.ts';

export function addRlfs(program: Command): void {
  const notWithRegion = (flags: string, description: string): Option =>
    new Option(flags, description).conflicts('region');
  program
    .command('rlfs')
    .description('find R-loop forming sequences, as QmRLFS-finder does; needs no database')
    .argument('<sequence>', 'a FASTA file, plain or gzipped, or a 2bit file')
    .option('-m, --model <models>', 'm1, m2 or m1,m2 (default: both)', listOption)
    .addOption(
      new Option('--format <format>', 'BED12, QmRLFS-finder’s table, or BED6 merged by strand')
        .choices(['bed', 'table', 'merged'])
        .default('bed'),
    )
    .option('-o, --output <file>', 'write here instead of to standard output')
    .option('--region <chr:first-last>', 'search only this part of a 2bit file (1-based, inclusive)')
    .option('--short-names', 'name each record by the first word of its header')
    .addOption(notWithRegion('--coordinate <chr:first-last>', 'where the sequence lies on the genome'))
    .addOption(notWithRegion('--coordinate_name', 'take that range from each record’s header').conflicts('coordinate'))
    .addOption(notWithRegion('--coordinate_base_zero', 'the range’s first position counts from 0'))
    .addOption(
      notWithRegion('--strand <strand>', '- if the letters are the genome’s reverse complement').choices(['+', '-']),
    )
    .action(async (path: string, flags: RlfsFlags, command: Command) => {
      const { runRlfs } = await import('../run-rlfs.ts');
      await runRlfs(path, flags, settingsOf(command));
    });
}
