import { describe, expect, test } from 'vitest';
import { checkCase, overrideCase } from '../../src/case/check';
import { addEntry, caseTree, clearKey, removeKey, renameEntry, setKey } from '../../src/case/edits';
import { formatPath } from '../../src/schema/problem';
import { parseToml } from '../../src/schema/toml';
import { exampleOf, nodesOf } from '../../src/schema/tree';
import { BOX_CASE, CHANNEL_CASE } from '../support/cases';

const strays = (text) =>
  nodesOf(caseTree(text))
    .filter(({ isStray }) => isStray)
    .map(({ path }) => formatPath(path));

describe('a scalar', () => {
  test('takes its start and its wall values to its new name', () => {
    expect(renameEntry(CHANNEL_CASE, ['scalars', 'T'], 'dye 1')).toBe(CHANNEL_CASE.replace(/\bT\b/g, '"dye 1"'));
  });

  test('takes them with it when removed, even from walls that the grid no longer has', () => {
    expect(checkCase(removeKey(CHANNEL_CASE, ['scalars', 'T'])).problems).toEqual([]);
    expect(removeKey(setKey(CHANNEL_CASE, ['grid', 'z', 'basis'], 'fourier'), ['scalars', 'T'])).not.toMatch(/\bT\b/);
  });

  test('cannot take a name that is in use', () => {
    expect(() => renameEntry(CHANNEL_CASE, ['scalars', 'T'], 'u')).toThrow('taken');
    expect(() => addEntry(CHANNEL_CASE, ['scalars'], 'T')).toThrow('in use');
  });
});

test('a constant is renamed in every formula, unless one would read the new name as its variable', () => {
  const text = overrideCase(CHANNEL_CASE, [
    'constants.a="2*Re"',
    'boundaries.z_min.T.value=Re',
    'grid.x.range[1]=Re',
    'title=Re',
  ]);
  expect(renameEntry(text, ['constants', 'Re'], 'R')).toBe(
    text.replace(/\bRe\b/g, 'R').replace('title = "R"', 'title = "Re"'),
  );
  const random = overrideCase(BOX_CASE, ['start.random.spectrum="k/Re"']);
  expect(() => renameEntry(random, ['constants', 'Re'], 'k')).toThrow('own meaning');
});

test('keys of another family, unknown keys and values of the wrong type stay in the form until removed', () => {
  expect(strays(CHANNEL_CASE)).toEqual([]);
  const periodic = overrideCase(CHANNEL_CASE, [
    'grid.z.basis=fourier',
    'grid.dealias_z=true',
    'fluid.rotation=1',
    'time.ned=1',
  ]);
  expect(strays(periodic)).toEqual(['grid.dealias_z', 'fluid.rotation', 'boundaries', 'time.ned']);
  expect(checkCase(strays(periodic).reduce((text, key) => removeKey(text, key.split('.')), periodic)).problems).toEqual(
    [],
  );
});

test('setting one part of a default writes the rest of it', () => {
  expect(parseToml(setKey(BOX_CASE, ['fluid', 'rotation', 2], 3)).fluid.rotation).toEqual([0, 0, 3]);
});

test('an emptied field takes its default, and a required one keeps its comment', () => {
  expect(clearKey(BOX_CASE, ['initial', 'u'])).not.toContain('u = ');
  expect(clearKey(BOX_CASE, ['fluid', 'viscosity'])).toContain('viscosity = "" # kinematic');
  const stressed = setKey(CHANNEL_CASE, ['boundaries', 'z_max', 'velocity'], { stress_x: 1 });
  expect(clearKey(stressed, ['boundaries', 'z_max', 'velocity', 'stress_x'])).toContain('{ stress_x = 0 }');
});

test.each([BOX_CASE, CHANNEL_CASE])('all that the form can switch on, choose or add starts out valid (%#)', (text) => {
  const offers = nodesOf(caseTree(text)).flatMap(({ key, path, given }) => {
    if (key.kind === 'named') return [addEntry(text, path, 'added')];
    if (key.kind === 'either') return key.alternatives.map((alternative) => setKey(text, path, exampleOf(alternative)));
    const needsFile = key.kind === 'table' && Object.values(key.keys).some(({ kind }) => kind === 'path');
    return key.kind === 'table' && key.optional && !given && !needsFile ? [setKey(text, path, exampleOf(key))] : [];
  });
  expect(offers.length).toBeGreaterThan(4);
  // These need more of the case, which their messages name: finite differences, a stratification, a scalar, two axes,
  // two phases, or no initial velocity.
  const dependent =
    /^(grid\.z\.stretch|start\.(wave_packet|drop_array|surfactant|phase_noise)|wave_maker|wave_forcing\.frequency|mixing_patches|bodies|surfactant|initial\.[uv])$/;
  const problems = offers.flatMap((offer) => checkCase(offer).problems);
  expect(problems.filter(({ path }) => !dependent.test(formatPath(path)))).toEqual([]);
});

test('an optional vector is removed when its last part is emptied', () => {
  const path = ['particles', 'a', 'lattice'];
  const text = 'particles.a = { lattice = [2, 3, 4] }';
  const emptied = (parts) => parts.reduce((edited, part) => clearKey(edited, [...path, part]), text);
  expect(emptied([0, 2])).toContain('lattice');
  expect(emptied([0, 2, 1])).not.toContain('lattice');
});
