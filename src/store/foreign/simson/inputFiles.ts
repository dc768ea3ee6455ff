/**
 * The order of the values in bls.i, bla.i and sgs.i: as in Lundbladh et al. (1999, sections 5.1 and 5.2), and as in
 * the later public release, whose bla.i begins with a version number.
 */
import { ListReader } from './listReader';

const MAX_SAVES = 100_000;
const MAX_WAVES = 1000;
const FRINGE = ['fmax', 'fstart', 'fend', 'frise', 'ffall', 'ampob', 'amp2d'];
const TRIP = ['tamps', 'tampt', 'txsc', 'tx0', 'tysc', 'nzt', 'tdt', 'seed'];
const GAUSSIAN_FORCE = ['ampx', 'ampy', 'ampz', 'xscale', 'xloc0', 'yscale', 'zscale'];
const BLOWING = ['amp', 'damp', 'xstart', 'xend', 'xrise', 'xfall', 'zbet', 'tomeg'];
/** How many numbers follow the other kinds of wall forcing. */
const WALL_VALUES: Readonly<Record<number, number>> = { 2: 14, 3: 10, 4: 8, 5: 11, [-2]: 5 };

/** The values that belong to a switch are named after it, as in `locdi amp`. */
const within = (switchName: string, names: readonly string[]): string[] => names.map((name) => `${switchName} ${name}`);

export function readBls(path: string): ListReader {
  const file = new ListReader(path);
  file.name('namnut');
  if (file.next === 'name') {
    file.names.set('namnin', file.names.get('namnut') ?? '');
    file.name('namnut');
  }
  file.number('re', (entry) => entry.positive());
  // A negative length is a multiple of pi.
  for (const name of ['xl', 'h2', 'zl'])
    file.number(name, (entry) => (entry.number() < 0 ? -Math.PI * entry.number() : entry.positive()));
  const isLater = file.next === 'name';
  if (isLater) file.name('namflo');
  const type = file.whole('fltype', -20, 20);
  const isParallel1999 = type === 9 && !isLater;
  if ([-2, -1, 7, 8].includes(type) || isParallel1999) file.number('rlam');
  if ([-2, 8].includes(type) || isParallel1999) file.number('spanv');
  if ((type >= 4 && type <= 8) || isParallel1999) file.numbers('bstart', 'blength');
  if (isLater) {
    file.logical('pert');
    file.number('tangle');
  }
  file.number('ushift');
  if (file.logical('locdi'))
    file.numbers(...within('locdi', ['ditype', 'amp', 'theta', 'xscale', 'xloc0', 'yscale', 'zscale', 'ipoly']));
  if (isLater && file.logical('gaussian'))
    file.numbers(...within('gaussian', ['amp', 'y0', 'yscale', 'walfa', 'wbeta']));
  if (file.logical('waves'))
    file.numbers(...within('waves', ['energy', 'ystart', 'yend', 'yrise', 'yfall', 'walfa', 'wbeta']));
  let hasNoise = file.logical('os');
  if (isLater) for (const name of ['specm', 'pertfromfile']) if (file.logical(name)) file.untilLogical(name);
  // The paper's example leaves out the switch of the eigenmodes, so that the one just read is that of the noise.
  if (isLater || file.next === 'logical') hasNoise = file.logical('noise');
  else file.values.set('os', 0).set('noise', Number(hasNoise));
  if (hasNoise) file.numbers(...within('noise', ['ed', 'nxn', 'nyn', 'nzn', 'seed']));
  return file;
}

/** The number of scalars is compiled into SIMSON. Here it follows from the conditions that stand before `cim`. */
function readScalarConditions(file: ListReader): void {
  for (let n = 1; file.next === 'number'; n++) {
    file.values.set('scalars', n);
    const kind = file.whole(`tbc ${n}`, 0, 3);
    file.numbers(`tbc ${n} lower`, `tbc ${n} upper`);
    if (kind === 3) file.number(`tbc ${n} level`);
  }
}

function readFringe(file: ListReader, isLater: boolean): void {
  if (file.logical('tabfre')) {
    file.name('namfre');
    if (isLater && file.logical('ifmchange')) file.untilLogical('ifmchange');
  }
  if (file.logical('rbfl')) file.name('nambfl');
  file.numbers(...FRINGE);
  if (!isLater) return;
  if (file.logical('osmod')) {
    file.logical('osdamp');
    file.number('osamp');
    file.name('osfil');
  }
  for (const name of ['streak', 'waves']) if (file.logical(name)) file.untilLogical(name);
}

function readForcing(file: ListReader): void {
  const type = file.whole('loctyp');
  if (type === 1) {
    file.numbers(...within('loctyp', GAUSSIAN_FORCE));
    if ((file.values.get('loctyp zscale') ?? 0) < 0) file.number('loctyp lskew');
    file.number('loctyp tscale');
  } else file.untilLogical('loctyp');
  if (file.logical('tripf')) file.numbers(...within('tripf', TRIP));
  const wall = file.whole('wbci');
  if (wall === 1) file.numbers(...within('wbci', BLOWING));
  if (wall === -1) file.name('wbci file');
  for (let n = 1; n <= (WALL_VALUES[wall] ?? 0); n++) file.number(`wbci ${n}`);
}

function readOutputs(file: ListReader, isLater: boolean): void {
  file.whole('icfl');
  if (file.whole('iamp') > 0) {
    file.name('namamp');
    if (isLater) file.logical('fileurms');
  }
  file.logical('longli');
  if (file.whole('iext') > 0) file.name('namext');
  if (file.whole('ixys') > 0) {
    file.name('namxys');
    file.numbers('ixyss', 'txys');
    if (isLater && file.next === 'number') file.number('xysp');
    for (const name of isLater ? ['corrf', 'corrf_x', 'serf'] : []) {
      if (!file.logical(name)) continue;
      file.name(`${name} file`);
      file.number(`${name} count`);
    }
  }
  const saves = file.whole('msave', -MAX_SAVES, MAX_SAVES);
  // The largest count stands for a start and an interval, and a negative one for so many fields in a period.
  if (saves === MAX_SAVES) return file.numbers('ssave', 'dsave');
  if (saves < 0) return file.numbers('omga');
  for (let n = 1; n <= saves; n++) {
    file.number(`tsave ${n}`);
    file.name(`nmsave ${n}`);
  }
  const waves = file.whole('mwave', 0, MAX_WAVES);
  if (waves) file.name('namwav');
  for (let n = 1; n <= waves; n++) file.wholesOnLine(`wave ${n} x`, `wave ${n} z`);
  file.whole('npl');
}

export function readBla(path: string): ListReader {
  const file = new ListReader(path);
  const isLater = file.next === 'number';
  if (isLater) file.whole('version');
  file.name('namnin');
  file.name('namnut');
  if (file.next === 'name') file.name('namnutp');
  file.numbers('tmax', 'maxit', 'cpumax');
  if (isLater) {
    file.number('wallmax');
    file.logical('write_inter');
  }
  file.number('dt');
  file.whole('nst', 1, 4);
  if (isLater) file.number('cflmaxin');
  file.number('xl');
  file.logical('varsiz');
  file.number('rot');
  if (isLater && !file.logical('cflux')) file.number('retau');
  if (isLater && file.logical('pert')) {
    file.logical('lin');
    if (file.logical('bf3')) file.name('bf3nam');
  }
  file.whole('ibc');
  readScalarConditions(file);
  if (file.logical('cim')) file.logical('icorr');
  file.logical('gall');
  const hasSuction = isLater && file.logical('suction');
  if (hasSuction && !file.logical('asbl')) file.number('vsuc');
  if (file.logical('spat')) readFringe(file, isLater);
  else if (!hasSuction) file.number('cdev');
  if (isLater) {
    file.logical('sgs');
    if (file.whole('isfd') > 0) {
      if (!file.logical('sfdzero')) file.name('namnut_sfd');
      file.numbers('sfd_delta', 'sfd_chi');
    }
    if (file.whole('imhd', 0, 1)) file.numbers('b0 x', 'b0 y', 'b0 z', 'mhd_n');
  }
  readForcing(file);
  readOutputs(file, isLater);
  return file;
}

export function readSgs(path: string): ListReader {
  const file = new ListReader(path);
  file.whole('version');
  const model = file.whole('iles', 0, 3);
  if (model === 1 || model === 3) file.numbers('cutoff_inv', 'iord');
  if (model === 1) file.number('chi');
  if (model >= 2 && file.number('cs') === 0) file.whole('ineg', 0, 2);
  return file;
}
