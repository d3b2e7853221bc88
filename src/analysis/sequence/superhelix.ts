import type { RlooperOptions } from './rlooper-options.ts';

/** kcal/mol at 310 K. */
export const RT = 0.0019858775 * 310;
const TURNS_PER_BASE = 1 / 10.4;
/** The torsional stiffness C of unpaired strands, times 4 pi squared. */
const STRAND_STIFFNESS = 4 * Math.PI ** 2 * 1.8;

/** What remains of the supercoiling once a loop has absorbed its share. */
export interface Residuals {
  twist: number;
  linkingDifference: number;
  superhelicity: number;
}

/** The part of the model that depends on a loop's length alone. */
export interface Superhelix {
  /** Of the molecule without a loop. Nucleation is credited here instead of being charged to every loop. */
  groundEnergy: number;
  /** The length of loop that relaxes the domain completely. */
  relaxingLength: number;
  /** Convex in the length. */
  energy(length: number): number;
  /** A loop has one step fewer than it has bases; the ground state has none. */
  residuals(steps: number): Residuals;
}

export function superhelixOf(options: RlooperOptions, sequenceLength: number): Superhelix {
  if (options.unconstrained) {
    return {
      groundEnergy: -options.nucleationEnergy,
      relaxingLength: 0,
      energy: () => 0,
      residuals: () => ({ twist: 0, linkingDifference: 0, superhelicity: 0 }),
    };
  }
  const domain = options.domainLength === 'auto' ? sequenceLength : options.domainLength;
  const stiffness = (2200 * RT) / domain;
  const turnsLeft = (bases: number): number => (domain * options.sigma + bases) * TURNS_PER_BASE;
  const energy = (length: number): number =>
    (STRAND_STIFFNESS * stiffness * turnsLeft(length) ** 2) / (2 * (STRAND_STIFFNESS + stiffness * length));
  return {
    groundEnergy: energy(0) - options.nucleationEnergy,
    relaxingLength: Math.max(0, Math.ceil(-domain * options.sigma)),
    energy,
    residuals(steps) {
      const share = turnsLeft(steps) / (STRAND_STIFFNESS + stiffness * steps);
      const linkingDifference = STRAND_STIFFNESS * share;
      return {
        twist: 2 * Math.PI * stiffness * share,
        linkingDifference,
        superhelicity: linkingDifference / (domain * TURNS_PER_BASE),
      };
    },
  };
}
