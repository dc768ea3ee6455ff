// What users have stored must open in every later release. Never regenerate a fixture: add one for each new format.
import { cpSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { valuesOf } from '../../src/analysis/dataset';
import { resumeRun } from '../../src/run/run';
import { scratch } from '../support/environment';
import { largestDifference } from '../support/numbers';
import { historyOf, readDataset } from '../support/runs';

const FIXTURES = join(import.meta.dirname, '../fixtures/runs');

test.for(readdirSync(FIXTURES))(
  'the stored run %s resumes from its earlier checkpoint to the end that it had',
  async (name) => {
    const [stored, copy] = [join(FIXTURES, name), join(scratch(), name)];
    cpSync(stored, copy, { recursive: true });
    rmSync(join(copy, 'checkpoint', readdirSync(join(copy, 'checkpoint')).at(-1)));
    const messages = [];
    expect((await resumeRun(copy, { threads: 1, onMessage: (message) => messages.push(message) })).status).toBe(
      'finished',
    );
    expect(messages.join()).toContain('Resuming from step 4');
    for (const [column, values] of Object.entries(historyOf(stored)))
      expect(largestDifference(historyOf(copy)[column], values), column).toBeLessThan(1e-11);
    for (const file of ['fields/000002.nc', 'statistics.nc']) {
      const again = readDataset(copy, file);
      for (const { name: variable, values } of readDataset(stored, file).variables.filter(
        (found) => !/skewness|flatness|_plus/.test(found.name),
      )) {
        expect(largestDifference(valuesOf(again, variable), values), variable).toBeLessThan(1e-11);
      }
    }
  },
);
