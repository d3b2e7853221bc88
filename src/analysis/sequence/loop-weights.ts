import { type LoopLandscape, longestLoopUnder, loopEnergy } from './loop-landscape.ts';
import { RT } from './superhelix.ts';

/*
 * Boltzmann weights span far more than a double can, and a base's average energy depends on the loops over it however
 * unlikely they are. So a weight is a mantissa times exp(TIER * tier), and every sum keeps the highest tier it has met.
 * A loop's weight is then a product of three stored factors, with no call to exp.
 */
const TIER = 64;
/** A term this many tiers below a sum is under exp(-64) of it, far below rounding. */
const NEGLIGIBLE_GAP = 4;
const FADES = Float64Array.from({ length: NEGLIGIBLE_GAP }, (_, gap) => Math.exp(-TIER * gap));
const NO_TIER = -(2 ** 29);

const fade = (gap: number): number => (gap < NEGLIGIBLE_GAP ? FADES[gap] : 0);

function tiered(values: Float64Array, toLog: number): { mantissas: Float64Array; tiers: Int32Array } {
  const mantissas = new Float64Array(values.length);
  const tiers = new Int32Array(values.length);
  for (let i = 0; i < values.length; i++) {
    tiers[i] = Math.round((values[i] * toLog) / TIER);
    mantissas[i] = Math.exp(values[i] * toLog - TIER * tiers[i]);
  }
  return { mantissas, tiers };
}

export function logSum(a: number, b: number): number {
  const high = Math.max(a, b);
  return high === Number.NEGATIVE_INFINITY ? high : high + Math.log1p(Math.exp(Math.min(a, b) - high));
}

export interface LoopWeights {
  /** The logarithm of the summed weight of all loops. */
  logTotal: number;
  /** Each length's share of that weight. */
  lengthShares: Float64Array;
  /** For each base, the share of the loops that cover it. A loop covers all its bases but the last. */
  coverShares: Float64Array;
  /** For each base, the mean energy of those loops by weight; 0 where there is none. */
  averageEnergies: Float64Array;
}

/**
 * Every base that a loop covers is also covered by a loop of the least length. So a loop that weighs exp(-TIER) of the
 * worst of those is lost in the rounding of every sum it belongs to, even with billions of its kind.
 */
function highestEnergyThatCounts(landscape: LoopLandscape): number {
  const { bases, minLength, clearRuns } = landscape;
  let worst = Number.NEGATIVE_INFINITY;
  for (let first = 0; first < bases; first++) {
    if (clearRuns[first] >= minLength) worst = Math.max(worst, loopEnergy(landscape, first, minLength));
  }
  return worst + TIER * RT;
}

/** Only ever adds positive terms: subtracting loops where they end would destroy the small values. */
export function loopWeights(landscape: LoopLandscape): LoopWeights {
  const ceiling = highestEnergyThatCounts(landscape);
  const sums = new WeightSums(landscape);
  for (let first = 0; first < landscape.bases; first++) {
    sums.addLoopsFrom(first, longestLoopUnder(landscape, first, ceiling));
  }
  return sums.finish();
}

class WeightSums {
  private readonly landscape: LoopLandscape;
  private readonly steps: ReturnType<typeof tiered>;
  private readonly lengths: ReturnType<typeof tiered>;
  private readonly coverWeights: Float64Array;
  private readonly coverEnergies: Float64Array;
  private readonly coverTiers: Int32Array;
  private readonly lengthWeights: Float64Array;
  private readonly lengthTiers: Int32Array;

  constructor(landscape: LoopLandscape) {
    this.landscape = landscape;
    this.steps = tiered(landscape.stepSums, -landscape.stepUnit / RT);
    this.lengths = tiered(landscape.lengthEnergies, -1 / RT);
    this.coverWeights = new Float64Array(landscape.bases);
    this.coverEnergies = new Float64Array(landscape.bases);
    this.coverTiers = new Int32Array(landscape.bases).fill(NO_TIER);
    this.lengthWeights = new Float64Array(landscape.maxLength + 1);
    this.lengthTiers = new Int32Array(landscape.maxLength + 1).fill(NO_TIER);
  }

  /** Longest first: what these loops give a base is the running total of those that end beyond it. */
  addLoopsFrom(first: number, longest: number): void {
    const { bases, minLength, lengthEnergies, stepSums, stepUnit } = this.landscape;
    if (longest < minLength) return;
    const { coverWeights, coverEnergies, coverTiers, lengthWeights, lengthTiers } = this;
    const { mantissas: stepMantissas, tiers: stepTiers } = this.steps;
    const { mantissas: lengthMantissas, tiers: tiersOfLength } = this.lengths;
    const firstMantissa = 1 / stepMantissas[first];
    const firstTier = stepTiers[first];
    const sumAtFirst = stepSums[first];
    let tailWeight = 0;
    let tailEnergy = 0;
    let tailTier = NO_TIER;

    for (let length = longest; length >= 2; length--) {
      const last = first + length - 1;
      if (length >= minLength) {
        const tier = tiersOfLength[length] + stepTiers[last] - firstTier;
        const mantissa = lengthMantissas[length] * stepMantissas[last] * firstMantissa;
        if (tier > lengthTiers[length]) {
          lengthWeights[length] *= fade(tier - lengthTiers[length]);
          lengthTiers[length] = tier;
        }
        lengthWeights[length] += mantissa * fade(lengthTiers[length] - tier);

        if (tier > tailTier) {
          tailWeight *= fade(tier - tailTier);
          tailEnergy *= fade(tier - tailTier);
          tailTier = tier;
        }
        const weight = mantissa * fade(tailTier - tier);
        tailWeight += weight;
        tailEnergy += weight * (lengthEnergies[length] + (stepSums[last] - sumAtFirst) * stepUnit);
      }

      const base = last > bases ? last - 1 - bases : last - 1;
      if (tailTier > coverTiers[base]) {
        coverWeights[base] *= fade(tailTier - coverTiers[base]);
        coverEnergies[base] *= fade(tailTier - coverTiers[base]);
        coverTiers[base] = tailTier;
      }
      const gap = coverTiers[base] - tailTier;
      if (gap < NEGLIGIBLE_GAP) {
        coverWeights[base] += tailWeight * FADES[gap];
        coverEnergies[base] += tailEnergy * FADES[gap];
      }
    }
  }

  finish(): LoopWeights {
    const logLengths = this.lengthWeights.map((weight, length) => Math.log(weight) + TIER * this.lengthTiers[length]);
    const logTotal = logLengths.reduce(logSum);
    const { coverWeights, coverEnergies, coverTiers } = this;
    return {
      logTotal,
      lengthShares: logLengths.map((log) => Math.exp(log - logTotal)),
      coverShares: coverWeights.map((weight, base) =>
        Math.min(1, Math.exp(Math.log(weight) + TIER * coverTiers[base] - logTotal)),
      ),
      averageEnergies: coverWeights.map((weight, base) => (weight > 0 ? coverEnergies[base] / weight : 0)),
    };
  }
}
