/** As much of a case as a snapshot tells: the grid, the scalars and perhaps the viscosity. */
import { AXES } from '../../case/axes';
import { VELOCITY } from '../../physics/term';
import { axisOf } from '../savedAxes';
import { axisKey, CaseDraft, tidy } from './caseDraft';
import type { Member } from './format';
import { attempt } from './sourceFolder';

const MAX_SCALARS = 64;

function describe(member: Member, draft: CaseDraft): true {
  const file = member.open();
  try {
    const axes = AXES.map((name) => axisOf(file, name));
    axes.forEach((axis, i) => axis && draft.set(['grid', AXES[i]], axisKey(axis)));
    const { viscosity } = file.attributes;
    const known = typeof viscosity === 'number' && viscosity >= 0 ? tidy(viscosity) : undefined;
    draft.set('fluid.viscosity', known);
    const others = file.variables.filter(({ name }) => ![...AXES, ...VELOCITY, 'p'].includes(name));
    for (const { name } of others.slice(0, MAX_SCALARS)) draft.set(['scalars', name, 'diffusivity'], known ?? 0);
    draft.set('time.end', Math.max(0, tidy(Number(file.attributes.time))) || 1);
    return true;
  } finally {
    file.close();
  }
}

/** `reason` says why the code's input is of no use. */
export function outlineCase(source: string, snapshots: readonly Member[], reason?: string): CaseDraft {
  const draft = new CaseDraft(source);
  draft.set('title', `${source} run`);
  if (reason) draft.omit('input', reason);
  draft.omit('physics', 'Only the grid comes from the snapshots. Set the walls, the forces and the diffusivities.');
  snapshots.findLast((member) => attempt(() => describe(member, draft)).value);
  return draft;
}
