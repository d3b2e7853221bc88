import { BigWig } from '@gmod/bbi';
import { gather, sequence } from '../../analysis/growing-column.ts';
import { NO_RECORDS, type Records, recordsWithin, type Signal } from '../../analysis/signal/signal.ts';
import { asDamage, FULL_RESOLUTION, readBbiChromosomes } from '../bbi.ts';
import { asFilehandle, type RandomAccess } from '../random-access.ts';

/** Blocks can arrive out of order, and some writers store NaN for "no data". */
function tidy(records: Records): Records {
  const { starts, ends, values } = records;
  let row = 0;
  while (row < starts.length && Number.isFinite(values[row]) && (row === 0 || starts[row - 1] <= starts[row])) row++;
  if (row === starts.length) return records;
  const order = sequence(starts.length)
    .filter((index) => Number.isFinite(values[index]))
    .sort((a, b) => starts[a] - starts[b]);
  return { starts: gather(starts, order), ends: gather(ends, order), values: gather(values, order) };
}

/** Takes the file over: closing the signal closes it. */
export async function openBigWig(file: RandomAccess): Promise<Signal> {
  const reader = new BigWig({ filehandle: asFilehandle(file) });
  const chromosomes = await asDamage('bigWig', () => readBbiChromosomes(reader, file)).catch(async (error: unknown) => {
    await file.close();
    throw error;
  });
  return {
    chromosomes,
    async read(chrom, start, end) {
      if (!chromosomes.has(chrom)) return NO_RECORDS;
      const { starts, ends, scores } = await asDamage('bigWig', () =>
        reader.getFeaturesAsArrays(chrom, start, end, FULL_RESOLUTION),
      );
      // The library also returns a record that ends exactly at `start`.
      return recordsWithin(tidy({ starts, ends, values: scores }), start, end);
    },
    close: file.close,
  };
}
