import { expect, test } from 'vitest';
import { startApp } from '../support/app.ts';

const FIELDS = `accession study { accession } source { id } analyses { available }
  quality { prediction } rlfs { z peers { count } provenance { sources { id } } }
  noise { peers { count } } txFeatures { counts { peaks } } regions(first: 2) { totalCount nodes { id } } control { id } links { sra }`;

/** On a new server, so that no cache hides a statement. */
async function statementsFor(first) {
  const app = await startApp();
  try {
    const before = app.services.connection.statementCount();
    const { samples } = await app.query(`{ samples(first: ${first}) { totalCount nodes { ${FIELDS} } } }`);
    expect(samples.nodes).toHaveLength(first);
    return app.services.connection.statementCount() - before;
  } finally {
    await app.close();
  }
}

test('the number of SQL statements does not grow with the page', async () => {
  const few = await statementsFor(2);
  expect(few).toBeGreaterThan(2);
  expect(await statementsFor(32)).toBeLessThanOrEqual(few);
});
