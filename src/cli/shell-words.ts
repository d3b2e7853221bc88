import type { Command } from 'commander';

export function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

/** A command to paste into another terminal, which will find the same data directory. */
export function pasteable(command: Command, ...words: string[]): string {
  const { dataDir } = command.optsWithGlobals();
  const folder: string | undefined = dataDir ?? process.env.RLBASE_DATA_DIR;
  const needsFolder = folder && !words.includes('--server');
  const program = process.env.npm_command ? ['npx', 'rlbase'] : ['rlbase'];
  return [...program, ...words, ...(needsFolder ? ['--data-dir', folder] : [])].map(shellWord).join(' ');
}
