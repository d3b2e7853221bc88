import { pearson } from '../../stats/correlation.ts';
import type { Random } from '../../stats/random.ts';
import { mean } from '../../stats/summary.ts';
import { type BatchNorm, batchNorm, chain, dense, type Layer, type Parameter, relu, softmaxOfTwo } from './layers.ts';
import { classLoss, contrastLoss, reconstructionLoss } from './losses.ts';

/** A window reaches the network as this many means. */
export const BINS = 50;
const HIDDEN = 32;
const CODE = 16;
const EMBEDDING = 16;

/** One set of weights serves all replicates. */
export interface Network {
  encoder: Layer;
  decoder: Layer;
  projection: Layer;
  normalisation: BatchNorm;
  classifier: Layer;
  parameters: Parameter[];
}

export function createNetwork(random: Random): Network {
  const layers = {
    encoder: chain(dense(BINS, HIDDEN, random), relu, dense(HIDDEN, CODE, random), relu),
    decoder: chain(dense(CODE, HIDDEN, random), relu, dense(HIDDEN, BINS, random)),
    projection: dense(CODE, EMBEDDING, random),
    normalisation: batchNorm(EMBEDDING),
    classifier: chain(dense(EMBEDDING, 2, random), softmaxOfTwo),
  };
  return { ...layers, parameters: Object.values(layers).flatMap(({ parameters }) => parameters) };
}

const embedderOf = ({ projection, normalisation }: Network): Layer => chain(projection, normalisation, relu);

/**
 * Starts the two classes off as the deeper and the shallower of these windows. No loss says what the classes mean, and
 * from a random start they often settle on some trait of shape instead.
 */
export function aimClassesAtDepth(network: Network, windows: Float64Array): void {
  const { output } = chain(network.encoder, embedderOf(network)).forward(windows);
  const depths = new Float64Array(windows.length / BINS).map((_, row) =>
    mean(windows.subarray(row * BINS, (row + 1) * BINS)),
  );
  const [weights, biases] = network.classifier.parameters.map(({ values }) => values.fill(0));
  for (let unit = 0; unit < EMBEDDING; unit++) {
    const activity = depths.map((_, row) => output[row * EMBEDDING + unit]);
    weights[unit] = (pearson(activity, depths) ?? 0) / 2;
    biases[0] -= weights[unit] * mean(activity);
  }
}

function addTo(totals: Float64Array, values: Float64Array, factor = 1): Float64Array {
  for (let i = 0; i < totals.length; i++) totals[i] += factor * values[i];
  return totals;
}

/** The sum of the three losses on the same windows in each replicate. Leaves its gradient in the parameters. */
export function lossOfBatch(network: Network, replicates: Float64Array[]): number {
  for (const { gradients } of network.parameters) gradients.fill(0);
  const embedder = embedderOf(network);
  const passes = replicates.map((input) => {
    const code = network.encoder.forward(input);
    const embedding = embedder.forward(code.output);
    const classes = network.classifier.forward(embedding.output);
    const [atEmbedding, atClasses] = [embedding, classes].map(({ output }) => new Float64Array(output.length));
    return { input, code, embedding, classes, atEmbedding, atClasses };
  });
  const pairs = passes.flatMap((a, index) => passes.slice(index + 1).map((b) => [a, b]));
  let total = 0;
  for (const pair of pairs) {
    const ofEmbeddings = contrastLoss(pair[0].embedding.output, pair[1].embedding.output, EMBEDDING);
    const ofClasses = classLoss(pair[0].classes.output, pair[1].classes.output);
    total += ofEmbeddings.value + ofClasses.value;
    pair.forEach(({ atEmbedding, atClasses }, side) => {
      addTo(atEmbedding, ofEmbeddings.gradients[side]);
      addTo(atClasses, ofClasses.gradients[side]);
    });
  }
  for (const { input, code, embedding, classes, atEmbedding, atClasses } of passes) {
    const rebuilt = network.decoder.forward(code.output);
    const { value, gradients } = reconstructionLoss(rebuilt.output, input);
    total += value / passes.length;
    const fromDecoder = rebuilt.backward(addTo(new Float64Array(input.length), gradients[0], 1 / passes.length));
    code.backward(addTo(fromDecoder, embedding.backward(addTo(atEmbedding, classes.backward(atClasses)))));
  }
  for (const { gradients } of network.parameters)
    for (let i = 0; i < gradients.length; i++) gradients[i] /= pairs.length;
  return total / pairs.length;
}

/** Gives windows' two class probabilities, normalising by `trainedOn`. A later call replaces this one's statistics. */
export function frozenClassifier(network: Network, trainedOn: Float64Array): (windows: Float64Array) => Float64Array {
  const projected = chain(network.encoder, network.projection);
  network.normalisation.freeze(projected.forward(trainedOn).output);
  const whole = chain(projected, network.normalisation, relu, network.classifier);
  return (windows) => whole.forward(windows).output;
}
