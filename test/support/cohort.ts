import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { SpanCollector } from '../../src/analysis/signal/spans.ts';
import { randomBelow, randomNormal, seededRandom } from '../../src/analysis/stats/random.ts';
import { tableText } from '../../src/formats/table.ts';

export const tsv = (rows) => Buffer.from(rows.map((row) => `${row.join('\t')}\n`).join(''));

export const cellsOf = (text) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => line.split('\t'));

export const cellsOfFile = (path) => cellsOf(readFileSync(path, 'utf8'));

export async function cellsOfTable(table) {
  let text = '';
  for await (const piece of tableText(table)) text += piece;
  return cellsOf(text);
}

/** Text must be equal, and numbers within a relative tolerance. Columns beyond the expected ones are not compared. */
export function expectCells(actual, expected, toleranceOf = (_column) => 1e-8) {
  expect(actual.length).toBe(expected.length);
  const wrong = expected.flatMap((row, i) =>
    row.flatMap((cell, j) => {
      const allowed = toleranceOf(expected[0][j]) * Math.abs(cell) + 1e-300;
      return `${actual[i][j]}` === cell || Math.abs(actual[i][j] - cell) <= allowed ? [] : [[i, j, actual[i][j], cell]];
    }),
  );
  expect(wrong.slice(0, 10)).toEqual([]);
}

/** Generated fragments, 4,000 bases to a place: background everywhere, and a peak in the middle of every fourth. */
export function generatedFragments(places, seed) {
  const random = seededRandom(seed);
  const middles = [];
  for (let place = 0; place < places; place++) {
    for (let i = 0; i < 60; i++) middles.push(4000 * place + 100 + randomBelow(random, 4000));
    for (let i = 0; place % 4 === 0 && i < 60; i++)
      middles.push(4000 * place + 2000 + Math.round(120 * randomNormal(random)));
  }
  return middles.sort((a, b) => a - b).map((middle) => [middle - 90, middle + 90]);
}

export function depthOf(fragments) {
  const collector = new SpanCollector();
  for (const [start, end] of fragments) collector.add(start, end);
  return collector.depth();
}
