import type { ConversionStep } from '../caseDraft';
import { type SimsonInput, valueIn } from './input';
import { readSgs } from './inputFiles';

/** SIMSON's, which no input sets. */
const SUBGRID_PRANDTL = 0.6;
const [NONE, EDDY_VISCOSITY] = [0, 2];

/** sgs.i. A model that Whorl lacks gives way to the dynamic one, since the grid is too coarse to go without. */
export const subgridModel: ConversionStep<SimsonInput> = ({ bla, folder }, draft) => {
  if (!valueIn(bla, 'sgs')) return;
  const path = folder.find('sgs.i');
  const sgs = path === undefined ? undefined : readSgs(path);
  const [model, constant] = [valueIn(sgs, 'iles'), Math.abs(valueIn(sgs, 'cs'))];
  if (sgs && model === NONE) return;
  if (model === EDDY_VISCOSITY && constant)
    return draft.set('les', { model: 'smagorinsky', coefficient: constant, wall_damping: 0, prandtl: SUBGRID_PRANDTL });
  draft.set('les.model', 'dynamic');
  const lacking = sgs ? `The subgrid model iles = ${model}` : 'There is no sgs.i';
  const difference = 'The dynamic model has a box test filter, and averages over planes.';
  draft.omit('sgs', model === EDDY_VISCOSITY ? difference : `${lacking}: the dynamic model stands in.`);
};
