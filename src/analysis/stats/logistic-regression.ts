import { Matrix, solve } from 'ml-matrix';

export function logistic(value: number): number {
  return 1 / (1 + Math.exp(-value));
}

/** Weighted ridge logistic regression by Newton's method. Returns the unpenalised intercept, then the coefficients. */
export function fitLogistic(rows: number[][], outcomes: boolean[], weights: number[], penalty: number): number[] {
  const design = rows.map((row) => [1, ...row]);
  const size = design[0].length;
  const beta = new Array<number>(size).fill(0);
  for (let round = 0; round < 50; round++) {
    const gradient = beta.map((value, j) => (j === 0 ? 0 : -penalty * value));
    const hessian = beta.map((_, j) => beta.map((__, k): number => (j === k && j > 0 ? penalty : 0)));
    design.forEach((x, i) => {
      const p = logistic(x.reduce((total, value, j) => total + value * beta[j], 0));
      for (let j = 0; j < size; j++) {
        gradient[j] += weights[i] * (Number(outcomes[i]) - p) * x[j];
        for (let k = 0; k < size; k++) hessian[j][k] += weights[i] * p * (1 - p) * x[j] * x[k];
      }
    });
    const step = solve(new Matrix(hessian), Matrix.columnVector(gradient)).to1DArray();
    for (let j = 0; j < size; j++) beta[j] += step[j];
    if (step.every((value) => Math.abs(value) < 1e-9)) break;
  }
  return beta;
}
