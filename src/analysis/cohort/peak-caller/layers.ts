import type { Random } from '../../stats/random.ts';

// A batch is one flat array, row after row.

export interface Parameter {
  values: Float64Array;
  gradients: Float64Array;
}

export interface Pass {
  output: Float64Array;
  /** From the loss's gradient at the output to that at the input, adding to the parameters' gradients on the way. */
  backward(gradient: Float64Array): Float64Array;
}

export interface Layer {
  parameters: Parameter[];
  forward(input: Float64Array): Pass;
}

const parameter = (size: number, initial: () => number): Parameter => ({
  values: Float64Array.from({ length: size }, initial),
  gradients: new Float64Array(size),
});

export function dense(inputs: number, outputs: number, random: Random): Layer {
  const initial = (): number => (2 * random() - 1) / Math.sqrt(inputs);
  const weights = parameter(outputs * inputs, initial);
  const biases = parameter(outputs, initial);
  return {
    parameters: [weights, biases],
    forward(input) {
      const { values, gradients } = weights;
      const rows = input.length / inputs;
      const output = new Float64Array(rows * outputs);
      for (let row = 0; row < rows; row++) {
        for (let unit = 0; unit < outputs; unit++) {
          let total = biases.values[unit];
          for (let x = row * inputs, w = unit * inputs, end = x + inputs; x < end; x++, w++)
            total += input[x] * values[w];
          output[row * outputs + unit] = total;
        }
      }
      const backward = (gradient: Float64Array): Float64Array => {
        const before = new Float64Array(input.length);
        for (let row = 0; row < rows; row++) {
          for (let unit = 0; unit < outputs; unit++) {
            const slope = gradient[row * outputs + unit];
            if (slope === 0) continue;
            biases.gradients[unit] += slope;
            for (let x = row * inputs, w = unit * inputs, end = x + inputs; x < end; x++, w++) {
              gradients[w] += slope * input[x];
              before[x] += slope * values[w];
            }
          }
        }
        return before;
      };
      return { output, backward };
    },
  };
}

function wherePositive(values: Float64Array, signs: Float64Array): Float64Array {
  const kept = new Float64Array(values.length);
  for (let i = 0; i < kept.length; i++) if (signs[i] > 0) kept[i] = values[i];
  return kept;
}

export const relu: Layer = {
  parameters: [],
  forward: (input) => ({ output: wherePositive(input, input), backward: (gradient) => wherePositive(gradient, input) }),
};

/** Softmax over rows of two classes. */
export const softmaxOfTwo: Layer = {
  parameters: [],
  forward(input) {
    const output = input.map((own, i) => 1 / (1 + Math.exp(input[i ^ 1] - own)));
    const backward = (gradient: Float64Array): Float64Array =>
      gradient.map((own, i) => (own - gradient[i ^ 1]) * output[i] * output[i ^ 1]);
    return { output, backward };
  },
};

const EPSILON = 1e-5;

export interface BatchNorm extends Layer {
  /** From now on, normalise by the statistics of this batch, so that a row's output depends on that row alone. */
  freeze(input: Float64Array): void;
}

export function batchNorm(width: number): BatchNorm {
  const scales = parameter(width, () => 1);
  const shifts = parameter(width, () => 0);
  const columnMeans = (size: number, term: (i: number) => number): Float64Array => {
    const means = new Float64Array(width);
    for (let i = 0; i < size; i++) means[i % width] += (term(i) * width) / size;
    return means;
  };
  const statisticsOf = (input: Float64Array): [means: Float64Array, spreads: Float64Array] => {
    const means = columnMeans(input.length, (i) => input[i]);
    const variances = columnMeans(input.length, (i) => (input[i] - means[i % width]) ** 2);
    return [means, variances.map((variance) => Math.sqrt(variance + EPSILON))];
  };
  let frozen: ReturnType<typeof statisticsOf> | undefined;
  return {
    parameters: [scales, shifts],
    freeze(input) {
      frozen = statisticsOf(input);
    },
    forward(input) {
      const [means, spreads] = frozen ?? statisticsOf(input);
      const normal = input.map((value, i) => (value - means[i % width]) / spreads[i % width]);
      const backward = (gradient: Float64Array): Float64Array => {
        const plain = columnMeans(input.length, (i) => gradient[i]);
        const weighted = columnMeans(input.length, (i) => gradient[i] * normal[i]);
        for (let unit = 0; unit < width; unit++) {
          shifts.gradients[unit] += (plain[unit] * input.length) / width;
          scales.gradients[unit] += (weighted[unit] * input.length) / width;
        }
        return gradient.map((slope, i) => {
          const unit = i % width;
          return (scales.values[unit] / spreads[unit]) * (slope - plain[unit] - normal[i] * weighted[unit]);
        });
      };
      return {
        output: normal.map((value, i) => value * scales.values[i % width] + shifts.values[i % width]),
        backward,
      };
    },
  };
}

export function chain(...layers: Layer[]): Layer {
  return {
    parameters: layers.flatMap(({ parameters }) => parameters),
    forward(input) {
      const passes: Pass[] = [];
      for (const layer of layers) passes.push(layer.forward(passes.at(-1)?.output ?? input));
      return {
        output: passes[passes.length - 1].output,
        backward: (gradient) => passes.reduceRight((slopes, pass) => pass.backward(slopes), gradient),
      };
    },
  };
}
