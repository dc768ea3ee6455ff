// Threads, resume, WebAssembly and ranks, for every family and every term that has state or talks to other ranks. Each
// file in test/fixtures/flows is one row: a tiny case, on sizes that divide nothing, that saves its fields halfway.
// Its first line may say `# ranks: 3` (the default), `# ranks: 4 --pencils 2` or `# ranks: none`.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { requireCase } from '../../src/case/check';
import { resumeRun, startRun } from '../../src/run/run';
import { scratch } from '../support/environment';
import { mpirun } from '../support/mpi';
import { DEEPLY_TESTED, expectAgreement, expectSameBits, FLOWS, recordOf, writeCase } from '../support/runs';

const FOLDER = join(import.meta.dirname, '../fixtures/flows');
const rows = [
  ...readdirSync(FOLDER).map((file) => [file, readFileSync(join(FOLDER, file), 'utf8')]),
  ...Object.entries(FLOWS).filter(([name]) => !DEEPLY_TESTED.includes(name)),
];

describe.each(rows)('%s', (name, text) => {
  test(
    'is the same when resumed on two threads, in WebAssembly and on several ranks',
    { timeout: 400_000 },
    async (context) => {
      const folder = scratch();
      const { time, output } = requireCase(text).settings;
      const run = async (out, options) => {
        await startRun({ name, text, folder: FOLDER }, join(folder, out), { threads: 1, ...options });
        return join(folder, out);
      };
      const whole = await run('whole');
      expect(recordOf(whole).status).toBe('finished');

      const broken = await run('broken', { overrides: [`time.end=${output.fields_every}`] });
      await resumeRun(broken, { threads: 2, overrides: [`time.end=${time.end}`] });
      expectSameBits(broken, whole);
      expectAgreement(await run('wasm', { kernels: 'wasm' }), whole);

      const [ranks, ...flags] = (/^# ranks: (.*)/.exec(text)?.[1] ?? '3').split(' ');
      if (ranks === 'none') return;
      const args = ['run', writeCase(folder, text), '--out', join(folder, 'ranks'), ...flags];
      const { status, stderr } = await mpirun(context, ranks, args).ended;
      expect(status, stderr).toBe(0);
      expectAgreement(join(folder, 'ranks'), whole);
    },
  );
});
