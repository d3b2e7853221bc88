import { basename } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { within } from '../../errors.ts';
import { readSettings } from '../../settings.ts';
import { ANALYSIS_QUERY, type Analysed } from '../analysis-query.ts';
import type { ApiClient } from '../api-client.ts';
import { writeOutput } from '../output.ts';
import { printAnalysis } from '../print-analysis.ts';
import { say, showProgress } from '../progress-line.ts';
import { withServices } from '../with-services.ts';

interface Options {
  genome: string;
  coverage?: string;
  minusCoverage?: string;
  name?: string;
  mode?: string;
  label?: string;
  json?: boolean;
  report?: string;
  server?: string;
  keep?: boolean;
}

const MB = 1024 ** 2;
const LARGE_FILE_BYTES = 50 * MB;

function parseLabel(text: string): string {
  if (/^(POS|NEG)$/i.test(text)) return text.toUpperCase();
  throw new InvalidArgumentError('Use POS or NEG.');
}

async function fileInput(client: ApiClient, path: string): Promise<{ fileId: string } | { url: string }> {
  if (/^https?:\/\//.test(path)) return { url: path };
  const onBytes = (sent: number, total: number): void => {
    if (total > LARGE_FILE_BYTES)
      showProgress(`Reading ${basename(path)} (MB)`, Math.round(sent / MB), Math.round(total / MB));
  };
  return { fileId: await within(path, () => client.sendFile(path, onBytes)) };
}

async function analyze(client: ApiClient, peaks: string, options: Options): Promise<void> {
  const { genome, mode, label } = options;
  const input = {
    genome,
    mode,
    label,
    name: options.name ?? basename(peaks),
    peaks: await fileInput(client, peaks),
    coverage: options.coverage && (await fileInput(client, options.coverage)),
    minusCoverage: options.minusCoverage && (await fileInput(client, options.minusCoverage)),
  };
  const { createUpload } = await client.query<{ createUpload: { id: string } }>(
    'mutation ($input: UploadInput!) { createUpload(input: $input) { id } }',
    { input },
  );
  const keep = options.keep || options.server !== undefined;
  try {
    const { upload } = await client.query<{ upload: Analysed }>(ANALYSIS_QUERY, createUpload);
    say(options.json ? JSON.stringify(upload, null, 2) : printAnalysis(upload));
    if (options.report) await writeOutput([await client.read(upload.reportUrl)], options.report);
    if (keep && !options.json) say(`\nKept as ${options.server ? `${client.url}/uploads/` : 'upload '}${upload.id}`);
  } finally {
    if (!keep) await client.query('mutation ($id: ID!) { deleteUpload(id: $id) }', createUpload);
  }
}

export function addAnalyze(program: Command): void {
  program
    .command('analyze')
    .description('judge a peak file and compare it with the public samples')
    .argument('<peaks>', 'BED, broadPeak or narrowPeak, plain or gzip')
    .requiredOption('--genome <name>', 'the assembly that the peaks were called on, such as hg38')
    .option('--coverage <file|url>', 'bigWig, bedGraph or wiggle, for the noise index and correlation')
    .option('--minus-coverage <file|url>', 'the minus strand of a stranded sample, whose plus strand is --coverage')
    .option('--name <text>', 'a name for the sample (default: the file’s)')
    .option('--mode <name>', 'the technique, such as DRIP; it chooses the peers')
    .option('--label <POS|NEG>', 'what you expect: NEG for a control', parseLabel)
    .option('--report <file>', 'also write the self-contained HTML report')
    .option('--json', 'print the results as JSON')
    .option('--server <url>', 'send the files to a running server, which keeps the upload')
    .option('--keep', 'keep the upload in the data directory')
    .action(async (peaks: string, options: Options, command: Command) => {
      const { ApiClient } = await import('../api-client.ts');
      if (options.server) return analyze(new ApiClient(options.server), peaks, options);
      const { startServer } = await import('../../server/start-server.ts');
      // A private server, so that both ways give the same answer through the same code.
      const settings = readSettings({ ...command.optsWithGlobals(), host: '127.0.0.1', port: '0' });
      await withServices({ ...settings, apiKeys: [] }, async (scope) => {
        const server = await startServer(scope);
        try {
          await analyze(new ApiClient(server.url), peaks, options);
        } finally {
          await server.close();
        }
      });
    });
}
