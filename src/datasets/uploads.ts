import type { Label } from '../analysis/quality/quality-call.ts';
import { listModes } from '../db/queries/samples.ts';
import { insertUpload, removeUpload } from '../db/queries/uploads.ts';
import type { UploadRow } from '../db/tables/uploads.ts';
import { UserError, within } from '../errors.ts';
import { quote, suggestion } from '../words.ts';
import { type FileInput, fileOf, keepContents, releaseContents } from './contents.ts';
import { unguessableId } from './hash.ts';
import { ingestPeaks } from './ingest-peaks.ts';
import type { Scope } from './scope.ts';
import type { Services } from './services.ts';

export interface UploadInput {
  genome: string;
  peaks: FileInput;
  name?: string | null;
  mode?: string | null;
  label?: Label | null;
}

const MAX_NAME_LENGTH = 500;

function shortText(field: string, text: string | null | undefined): string | null {
  if (text && text.length > MAX_NAME_LENGTH) {
    throw new UserError(
      'BAD_USER_INPUT',
      `The ${field} has ${text.length} characters; the limit is ${MAX_NAME_LENGTH}.`,
    );
  }
  return text?.trim() || null;
}

/** The catalog's spelling of a mode. A new technique is allowed, with a warning that it has no peers. */
async function knownMode(
  { catalog }: Scope,
  given: string | null,
): Promise<{ mode: string | null; warnings: string[] }> {
  if (given === null) return { mode: null, warnings: [] };
  const known = await catalog.remember('mode names', async (db) => {
    const names = [
      ...(await listModes(db)).map(({ name }) => name),
      ...(await catalog.samples()).map(({ mode }) => mode),
    ];
    return [...new Set(names)].filter((name) => name !== null);
  });
  const spelled = (text: string): string | undefined => known.find((name) => name.toLowerCase() === text.toLowerCase());
  const mode = spelled(given) ?? spelled(given.replace(/[- ]?seq$/i, ''));
  if (mode) return { mode, warnings: [] };
  return {
    mode: given,
    warnings: [
      `No stored sample has the mode ${quote(given)}, so there are no peers of the same mode.${suggestion(given, known)}`,
    ],
  };
}

export async function createUpload(scope: Scope, input: UploadInput): Promise<UploadRow> {
  const genome = await scope.catalog.genome(input.genome);
  const name = shortText('name', input.name);
  const { mode, warnings } = await knownMode(scope, shortText('mode', input.mode));
  const peaksFile = await within('Peaks', () => fileOf(scope, input.peaks));
  const peaks = await within('Peaks', async () => ingestPeaks(scope, await scope.files.pathOf(peaksFile.hash), genome));
  return keepContents(scope, [peaks.draft], (transaction) =>
    insertUpload(transaction, {
      id: unguessableId('up'),
      name,
      genome: genome.id,
      mode,
      label: input.label,
      peakCount: peaks.peakCount,
      peaksHash: peaks.draft.hash,
      fileIds: [peaksFile.id],
      warnings: [...peaks.warnings, ...warnings],
    }),
  );
}

export async function deleteUpload(services: Services, id: string): Promise<boolean> {
  const hashes = await removeUpload(services.db, id);
  if (hashes) await releaseContents(services, hashes);
  return hashes !== null;
}
