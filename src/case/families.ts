/** Users choose physics and a grid; the solver family follows from them. */
import type { Family } from '../schema/families';
import type { Problem } from '../schema/problem';
import { type Grid, hasWalls } from './axes';
import { densityRules } from './density';
import { boxLoad } from './boxLoad';
import { enclosureRules } from './enclosure';
import type { PlaneMap } from './planeMap';
import type { Case } from './schema';
import { spectralLoad } from './spectralLoad';
import { staggeredRules } from './staggeredRules';

/** What a solver holds and does, apart from particles and output. */
export interface Load {
  /** Points of the grid on which products are formed. */
  readonly productPoints: number;
  readonly memoryBytes: number;
  readonly largestArrayBytes: number;
  /** What a checkpoint holds. */
  readonly stateBytes: number;
  /** The time of a stage for each of those points, over that of a plain 3-D box. */
  readonly relativeCost: number;
  /** If it has a scheme of its own: the stages of a step, the most radians of a carried wave in one, and a step that it will not exceed. */
  readonly scheme?: { readonly stages: number; readonly stabilityLimit: number; readonly longestStep?: number };
}

export interface FamilyRules {
  /** Whether a case is its own, from the grid and the top-level tables that the case has. */
  claims(grid: Grid, has: (table: string) => boolean): boolean;
  load(settings: Case): Load;
  /** What it cannot do. These rules may rely on those that hold for every case. */
  problems?(settings: Case): Iterable<Problem>;
  warnings?(settings: Case): Iterable<Problem>;
  /** If the (x, z) plane of its grid is bent. Snapshots then hold the true coordinates, and every view draws on them. */
  planeMap?(settings: Case): PlaneMap | undefined;
}

/** Lids change the keys of a box, not its solver. */
export type SolverFamily = Exclude<Family, 'lids'>;

/** The first to claim a case has it. */
export const FAMILY_RULES: Record<SolverFamily, FamilyRules> = {
  enclosure: enclosureRules,
  'variable-density': densityRules,
  staggered: staggeredRules,
  layer: { claims: (grid) => hasWalls(grid.z), load: spectralLoad },
  box: { claims: () => true, load: boxLoad },
};

const claimant = (grid: Grid, has: (table: string) => boolean): SolverFamily =>
  (Object.keys(FAMILY_RULES) as SolverFamily[]).find((family) => FAMILY_RULES[family].claims(grid, has)) ?? 'box';

export const familyOf = (settings: Case): SolverFamily =>
  claimant(settings.grid, (table) => settings[table as keyof Case] !== undefined);

export const rulesOf = (settings: Case): FamilyRules => FAMILY_RULES[familyOf(settings)];

/** The family as far as keys are concerned, which is known before they are read. */
export function keyFamilyOf(grid: Grid, root: object): Family {
  const family = claimant(grid, (table) => Object.hasOwn(root, table));
  return family === 'box' && grid.z?.basis === 'sine-cosine' ? 'lids' : family;
}
