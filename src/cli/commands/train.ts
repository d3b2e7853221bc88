import type { Command } from 'commander';
import type { Figures } from '../../analysis/quality/train.ts';
import { say, showProgress } from '../progress-line.ts';
import { textTable } from '../text-table.ts';
import { settingsOf, withServices } from '../with-services.ts';

function figuresRow(name: string, figures: Figures): string[] {
  const { samples, positives, negatives, studies, accuracy, meanRecall, positiveRecall, negativeRecall } = figures;
  return [
    name,
    `${samples} (${positives}/${negatives})`,
    `${studies}`,
    ...[accuracy, meanRecall, positiveRecall, negativeRecall].map((value) => value.toFixed(3)),
  ];
}

export function addTrain(program: Command): void {
  program
    .command('train')
    .description('fit the quality classifier on the catalog’s curves, and use it from now on')
    .option('--json', 'print the model and its figures as JSON')
    .action(({ json }: { json?: boolean }, command: Command) =>
      withServices(settingsOf(command), async (scope) => {
        const { trainOnCatalog } = await import('../../datasets/train-classifier.ts');
        const { DECLARED_SETTINGS } = await import('../../analysis/quality/train.ts');
        showProgress('Training');
        const trained = await trainOnCatalog(scope);
        if (json) return say(JSON.stringify(trained, null, 2));
        const { evaluation, version } = trained;
        const table = textTable([
          ['', 'Samples (POS/NEG)', 'Studies', 'Accuracy', 'Mean recall', 'POS recall', 'NEG recall'],
          figuresRow('Declared settings', evaluation.declared),
          figuresRow('Settings chosen inside the folds', evaluation.nested),
          figuresRow('Discarded samples judged too', evaluation.withDiscarded),
          figuresRow('Discarded samples trained on too', evaluation.trainedWithDiscarded),
        ]);
        say(
          `Stored classifier version ${version}.\n\nThe complete four-part call, leaving out one study at a time:\n${table}\n\n` +
            `The declared settings (penalty ${DECLARED_SETTINGS.penalty}, threshold ${DECLARED_SETTINGS.threshold}) were chosen with these samples in view;\nthe second row is the fairer estimate for a new study.`,
        );
      }),
    );
}
