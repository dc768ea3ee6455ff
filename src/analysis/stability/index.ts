/** Linear stability of the horizontal means of a case's initial fields, between two walls. */
export { atStation } from './baseFlow';
export type { Mode } from './mode';
export { spatialModes } from './spatial';
export { temporalModes } from './temporal';
