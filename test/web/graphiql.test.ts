import { describe, expect, test } from 'vitest';
import { EXAMPLE_QUERIES } from '../../web/graphiql/examples.ts';
import { useApp } from '../support/app.ts';
import { BROWSER, usePage } from '../support/browser.ts';

const app = useApp();

test.each(EXAMPLE_QUERIES.map((query, index) => [index + 1, query]))('example query %i runs', async (_, query) => {
  expect(Object.values(await app.query(query))).not.toContain(null);
});

describe.skipIf(!BROWSER)('GraphiQL', () => {
  const browser = usePage(app);

  test('it runs the first example without the network', async () => {
    const { page } = browser;
    await page.goto('/graphql');
    await page.getByText('Press the play button').waitFor();
    await page.getByRole('button', { name: 'Run operation' }).first().click();
    await expect.poll(() => page.locator('.result-window').innerText(), { timeout: 20_000 }).toContain('DEMO0001');
  });
});
