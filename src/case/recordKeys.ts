import { choice, flag, list, named, number, table, text } from '../schema/keys';
import { AXES } from './axes';

const contents = {
  fields: list(
    { label: 'Fields', help: 'Any that the live view can show. By default the velocity and the scalars.', default: [] },
    text({ label: 'Field', example: 'u' }),
  ),
  every_steps: number({ label: 'Save every', unit: 'steps', integer: true, least: 1, default: 1 }),
  start: number({ label: 'Start at', unit: 'T', least: 0, default: 0 }),
};

export const recordKeys = {
  planes: named(
    { label: 'Planes', help: 'Named grid planes that are saved at every step, in planes/NAME.' },
    table(
      { label: 'Plane', example: { axis: 'z' } },
      {
        axis: choice({ label: 'Cut across', default: 'z' }, AXES),
        position: number({ label: 'Position', help: 'The nearest grid plane is saved.', unit: 'L', default: 0 }),
        ...contents,
        staggered: flag({
          label: 'Staggered',
          help: "Across x: saves each field at the solver's own y and z, and at the very position. As an inflow it then loses nothing.",
          default: false,
          families: ['staggered'],
        }),
      },
    ),
    16,
  ),
  towers: named(
    { label: 'Towers', help: 'Named grid lines along z that are saved at every step, in towers/NAME.' },
    table(
      { label: 'Tower', example: { x: 0 } },
      {
        x: number({ label: 'x', help: 'The nearest grid line is saved.', unit: 'L', default: 0 }),
        y: number({ label: 'y', unit: 'L', default: 0 }),
        ...contents,
      },
    ),
    64,
  ),
};
