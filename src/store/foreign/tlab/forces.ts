/** Buoyancy, rotation, sponges and particles of tlab.ini. */
import { coordinates } from '../../../case/axes';
import { sumOf, term, tidy, turned } from '../caseDraft';
import { geostrophicWind, type Step } from './input';

export const gravity: Step = ({ ini, schmidt }, draft) => {
  const section = ini.entry('Gravity', 'Type') ? 'Gravity' : 'BodyForce';
  const kind = ini.word(section, 'Type', ini.word('Main', 'TermBodyForce'));
  const froude = ini.entry('Parameters', 'Froude')?.number() ?? 1;
  const [a, given] = [ini.numbers(section, 'Parameters'), ini.numbers(section, 'Vector')];
  if (kind === 'none') return;
  if (froude <= 0) throw ini.required('Parameters', 'Froude').fault('must be above 0');
  const up = turned(given.map((part) => part / froude));
  const formulas = new Map([
    ['bilinear', () => sumOf([a[0] ?? 0, 's1'], [a[1] ?? 0, 's2'], [a[2] ?? 0, 's1*s2'])],
    ['quadratic', () => sumOf([(-4 * (a[0] ?? 0)) / (a[1] || 1) ** 2, `s1*(s1 - ${term(a[1] || 1)})`])],
  ]);
  const formula = formulas.get(kind);
  if (kind === 'linear') {
    schmidt.forEach(
      (_, i) =>
        a[i] &&
        draft.set(
          `scalars.s${i + 1}.buoyancy`,
          up.map((part) => tidy(part * a[i])),
        ),
    );
    if (up[0] || up[1]) draft.omit('reference buoyancy', 'Along the walls, the reference buoyancy is not subtracted.');
    if (a.length > schmidt.length + 1)
      draft.omit('diagnostic buoyancy', 'The buoyancy of diagnostic fields, such as liquid.');
  } else if (kind === 'homogeneous') {
    up.forEach((part, i) => part && draft.set(['forcing', 'uvw'[i]], tidy(part * (a[0] ?? 0))));
  } else if (formula) draft.set('buoyancy_function', { formula: formula(), direction: up });
  else draft.omit('gravity', `The buoyancy of the type ${kind}.`);
};

export const rotation: Step = ({ ini }, draft) => {
  const kind = ini.word('Rotation', 'Type', ini.word('Main', 'TermCoriolis'));
  const [rossby, given] = [ini.number('Parameters', 'Rossby', 1), ini.numbers('Rotation', 'Vector')];
  if (kind === 'none') return;
  if (rossby <= 0) throw ini.required('Parameters', 'Rossby').fault('must be above 0');
  const f = turned((given.length ? given : [0, 1, 0]).map((part) => part / rossby));
  const wind = geostrophicWind(ini);
  if (wind) {
    draft.set('fluid.coriolis_parameter', f[2]);
    draft.set(
      'fluid.geostrophic_velocity',
      [Math.cos, Math.sin].map((part) => tidy(wind.speed * part(wind.angle))),
    );
  } else if (kind === 'explicit')
    draft.set(
      'fluid.rotation',
      f.map((part) => part / 2),
    );
  else draft.omit('rotation', `The rotation of the type ${kind}.`);
};

export const sponges: Step = ({ ini, axes, schmidt }, draft) => {
  const kind = ini.word('BufferZone', 'Type');
  if (kind === 'none') return ini.ignore(/^\[bufferzone\]/);
  if (kind !== 'relaxation') draft.omit('sponge filter', 'The filter in the buffer zones.');
  if (kind === 'filter') return;
  const z = coordinates(axes.z);
  for (const [letter, fields] of [['U', 'velocity'], ...(schmidt.length ? [['S', 'scalars']] : [])]) {
    for (const [end, place] of [
      ['min', 'bottom'],
      ['max', 'top'],
    ]) {
      const points = ini.entry('BufferZone', `Points${letter}J${end}`)?.whole(0, z.length) ?? 0;
      const values = ini.numbers('BufferZone', `Parameters${letter}J${end}`, `Parameters${letter}`);
      if (points < 2) continue;
      draft.set(['sponges', `${place}_${fields}`], {
        side: `z_${end}`,
        thickness: tidy(end === 'min' ? z[points - 1] - z[0] : z[z.length - 1] - z[z.length - points]),
        rate: values[0] ?? 1,
        shape: 'power',
        exponent: values.length > 1 ? values[values.length - 1] : 2,
        fields,
      });
    }
  }
};

export const particles: Step = ({ ini, height }, draft) => {
  const kind = ini.word('Particles', 'Type');
  if (kind === 'none') return ini.ignore(/^\[particles\]/);
  if (kind !== 'tracer' && kind !== 'inertia') return draft.omit('particles', `The particles of the type ${kind}.`);
  const centre = ini.number('Particles', 'YMeanRelativeIniP', 0.5) * height;
  const depth = ini.number('Particles', 'DiamIniP') || 2 * height;
  draft.set('particles.particles', {
    random: { count: ini.required('Particles', 'Number').whole(1) },
    region: { z: [Math.max(0, centre - depth / 2), Math.min(height, centre + depth / 2)].map(tidy) },
    interpolation: 'linear',
  });
  ini.ignore(/^\[particles\] (profileinip|trajnumber)$/);
  draft.omit('particle start', 'The particles start evenly over their layer, from other random numbers.');
  if (kind === 'tracer') return;
  const stokes = ini.required('Parameters', 'Stokes').positive();
  const settling = ini.number('Parameters', 'Settling');
  draft.set('particles.particles.inertia', { response_time: stokes, gravity: [0, 0, tidy(-settling / stokes)] });
};
