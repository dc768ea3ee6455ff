/** Small runs in the formats of SIMSON, TLab and FLOW36, written from formulas by direct sums. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const { sin, cos, PI } = Math;
export const [LENGTH, SPAN] = [4, 3];

/** In the axes of SIMSON and TLab: Y is normal to the wall. With `isSymmetric`, W is odd in Z and the rest is even. */
export function theirFlow({ isFlat = false, isSymmetric = false } = {}) {
  const [a, b, skew] = [(2 * PI) / LENGTH, isFlat ? 0 : (2 * PI) / SPAN, isSymmetric ? 0 : 0.7];
  return {
    U: (X, Y, Z, t) => 1 + t + Y * Y * sin(a * X + 0.3) * cos(b * Z + skew),
    V: (X, Y, Z) => Y * cos(a * X) * cos(b * Z - 2 * skew),
    W: (X, Y, Z) => (2 - Y) * (1 + cos(a * X - 1)) * sin(b * Z + skew),
    S: (X, Y, Z) => Y + sin(a * X) * cos(b * Z + skew),
  };
}

/** The same flow in our axes. */
export const ourFlow = ({ U, V, W, S }) => ({
  u: (x, y, z, t) => U(x, z, -y, t),
  v: (x, y, z, t) => -W(x, z, -y, t),
  w: (x, y, z, t) => V(x, z, -y, t),
  s1: (x, y, z, t) => S(x, z, -y, t),
});

const range = (count, valueAt = (i) => i) => Array.from({ length: count }, (_, i) => valueAt(i));

export function binary({ isBig = false, isSingle = false } = {}) {
  const ordered = (array) => {
    const bytes = Buffer.from(array.buffer);
    return isBig ? bytes[array.BYTES_PER_ELEMENT === 8 ? 'swap64' : 'swap32']() : bytes;
  };
  const integers = (...values) => ordered(Int32Array.from(values));
  return {
    integers,
    longs: (values) => ordered(BigInt64Array.from(values, BigInt)),
    doubles: (values) => ordered(Float64Array.from(values)),
    reals: (values) => ordered((isSingle ? Float32Array : Float64Array).from(values)),
    record(...parts) {
      const marker = integers(Buffer.concat(parts).length);
      return Buffer.concat([marker, ...parts, marker]);
    },
  };
}

export function put(folder, name, ...parts) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), Buffer.concat(parts.map((part) => Buffer.from(part))));
  return folder;
}

/** [re, im] of the mode (k, m) of f(i, j), scaled as a mean. */
function coefficient(f, nx, ny, k, m) {
  const sum = [0, 0];
  for (let j = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++) {
      const angle = -2 * PI * ((k * i) / nx + (m * j) / ny);
      [cos, sin].forEach((wave, part) => (sum[part] += (f(i, j) * wave(angle)) / (nx * ny)));
    }
  }
  return sum;
}

/** The first file is the later one. A plate is 10 thick, and its runs have a scalar and a pressure file. */
export function writeSimson(folder, { sizes: [nx, ny, nz], flowType = 1, isSymmetric = false, ...form }) {
  const { record, reals, integers } = binary(form);
  const flow = theirFlow({ isFlat: nz === 1, isSymmetric });
  const isPlate = flowType !== 1;
  const dstar = isPlate ? 0.2 : 1;
  const heights = range(ny, (j) => (cos((PI * j) / (ny - 1)) + Number(isPlate)) / dstar);
  const stored = isSymmetric ? nz / 2 : nz;
  const head = (time, ...between) => [
    record(
      reals([100 / dstar]),
      integers(0),
      reals([LENGTH * dstar, SPAN * dstar, time * dstar, 0, ...(isPlate ? [0.7, 0] : [])]),
    ),
    ...between,
    record(integers(nx, ny, stored, Number(isSymmetric))),
    record(integers(flowType), reals([dstar])),
    ...(flowType >= 6 ? [record(reals([0, 0, 0, 0]))] : []),
  ];
  const body = (fields, time) =>
    fields.flatMap((f) =>
      range(stored).flatMap((m) =>
        heights.map((Y) => {
          const onPlane = (i, j) => f(LENGTH * (i / nx - 0.5), Y, SPAN * (j / nz - 0.5), time);
          return record(
            reals(range(nx / 2).flatMap((k) => (2 * m === nz ? [3, -3] : coefficient(onPlane, nx, nz, k, m)))),
          );
        }),
      ),
    );
  const { U, V, W, S } = flow;
  for (const [name, time] of Object.entries({ a: 2, b: 0.5 }))
    put(folder, name, ...head(time), ...body([U, V, W, ...(isPlate ? [S] : [])], time));
  if (isPlate) put(folder, 'a.p', ...head(2), ...body([V], 2));
  // Statistic n is n + Y everywhere.
  const planes = range(15, (n) => record(reals(heights.flatMap((Y) => range(nx, () => n + Y)))));
  put(
    folder,
    'xy',
    ...head(2, record(Buffer.from('A'), reals([0, 0, 0, 0]))),
    record(reals([dstar]), integers(15, 0, 0)),
    ...planes,
  );
  put(folder, 'amplitudes', '0.5 1 2 3\n4 5 6 7\n8 9 10\n2.0D0 1 2 3.5\n4 5 6 7\n8 9 10\n');
  return flow;
}

export function writeTlab(folder, { sizes: [nx, ny, nz], isWalled = false, ...form }) {
  const { record, reals, doubles, longs, integers } = binary(form);
  const flow = theirFlow({ isFlat: nz === 1 });
  const nodes = [
    range(nx, (i) => (LENGTH * i) / nx),
    range(ny, (j) => (j / (ny - 1)) ** 1.5),
    range(nz, (k) => (isWalled ? k * k : (SPAN * k) / nz)),
  ];
  put(
    folder,
    'grid',
    record(integers(nx, ny, nz)),
    record(doubles([LENGTH, 1, isWalled ? (nz - 1) ** 2 : SPAN])),
    ...nodes.map((one) => record(doubles(one))),
  );
  const files = { 'flow.N.1': flow.U, 'flow.N.2': flow.V, 'flow.N.3': flow.W, 'scal.N.1': flow.S };
  for (const [step, time] of [
    [9, 0.5],
    [10, 2],
  ]) {
    for (const [name, f] of Object.entries(files)) {
      const values = nodes[2].flatMap((Z) => nodes[1].flatMap((Y) => nodes[0].map((X) => f(X, Y, Z, time))));
      put(folder, name.replace('N', step), integers(44, nx, ny, nz, step), doubles([time, 0.01, 1]), reals(values));
    }
  }
  // Two tasks hold the particles tagged 2, 3 and 1. Component k of the one tagged n is n + k/10.
  put(folder, 'part.10.id', integers(2, 2, 1), longs([2, 3, 1]));
  for (const k of range(6, (i) => i + 1))
    put(folder, `part.10.${k}`, integers(2, 2, 1), doubles([2, 3, 1].map((n) => n + k / 10)));
  const rows = nodes[1].map((Y, j) => `1 ${j + 1} ${Y} 0.100000E+001 2.0 ${3 * Y} -0.4-100\n`);
  put(
    folder,
    'avg10',
    'RTIME = 0.2E+001\nGROUP = Mean rU rV rW\nGROUP = Fluctuations Rxz\nI J Y rU rV rW Rxz\n',
    ...rows,
  );
  put(
    folder,
    'dns.out',
    '#  Itn.  time  dt  CFL#  #\n0 9 0.5 0.1 1.2\n0 10 3 0.1 1.2\n#\n0 10 0.2E+01 0.1 1.1\n0 11 2.',
  );
  return flow;
}

export const FLOW36_SCRIPT = `machine="0"
ix="3" # integer
iy="2"
iz="3"
exp_x="2"
exp_y="1"
exp_z="2"
incond="1"
Re="10.0" # real (double)
gradpx="-1.0"
lx="4.0"
ly="2.0"
nend="20"
dump="10"
dt="0.5e-1"
bc_upb="1"
bc_lb="0"
`;

/** FLOW36's axes are ours. Its pi is single, so its box is taken from x.dat. */
export function writeFlow36(folder, { sizes: [nx, ny, nz], isModal = false, ...form }) {
  const { reals } = binary(form);
  const { s1, ...velocity } = ourFlow(theirFlow());
  const flow = { ...velocity, phi: s1, psi: s1 };
  const height = (k, count) => cos((PI * k) / (count - 1));
  const results = join(folder, 'set_run', 'results');
  put(folder, 'compile.sh', FLOW36_SCRIPT);
  put(results, 'x.dat', reals(range(nx, (i) => (LENGTH * i) / (nx - 1))));
  put(results, 'y.dat', reals(range(ny, (j) => (SPAN * j) / (ny - 1))));
  put(results, 'z.dat', reals(range(nz, (k) => height(k, nz))));
  const points = (f, [mx, my, mz]) =>
    range(my).flatMap((j) =>
      range(mz).flatMap((k) => range(mx, (i) => f((LENGTH * i) / mx, (SPAN * j) / my, height(k, mz)))),
    );
  const modes = (f, [mx, my, mz]) => {
    const kept = (count) => Math.floor((2 * count) / 3);
    const waves = [...range(kept(my / 2 + 1)), ...range(kept(my / 2), (j) => j - kept(my / 2))];
    // The fields are quadratic in z, so three heights give c_0 (doubled), c_1 and c_2.
    const weights = [
      [0.5, 1, 0.5],
      [0.5, 0, -0.5],
      [0.25, -0.5, 0.25],
    ];
    const mode = (k, m, n, part) =>
      (weights[n] ?? []).reduce(
        (sum, weight, h) =>
          sum +
          weight * mx * my * coefficient((i, j) => f((LENGTH * i) / mx, (SPAN * j) / my, 1 - h), mx, my, k, m)[part],
        0,
      );
    return [0, 1].flatMap((part) =>
      waves.flatMap((m) => range(kept(mz)).flatMap((n) => range(kept(mx / 2 + 1), (k) => mode(k, m, n, part)))),
    );
  };
  for (const step of [10, 40]) {
    for (const [name, f] of Object.entries(flow)) {
      const sizes = name === 'psi' ? [2 * nx, ny, 2 * nz - 1] : [nx, ny, nz];
      const values = (isModal ? modes : points)((x, y, z) => f(x, y, z, step / 20), sizes);
      put(results, `${name}${isModal ? 'c' : ''}${name === 'psi' ? '_fg' : ''}_000000${step}.dat`, reals(values));
    }
  }
  put(results, 'pos_001_00000040.dat', reals([10, 20, 5, 15, 0, 20]));
  put(results, 'vel_f_001_00000040.dat', reals([3, 0, 4, 0, 0, 2]));
  const rows = range(nz, (k) => `${10 * (1 + height(k, nz))} ${range(12, (n) => n + height(k, nz)).join(' ')}\n`);
  put(results, 'stats.dat', `5 ${nx} ${ny} ${nz}\nz u mean\n\n`, ...rows);
  put(
    results,
    'time_check.dat',
    '   t+   Re_bulk   Gradpx   phi avg\n 5.0E+00 1.5E+03 -1.0E+00 0.25\n 2.0E+01 1.6E+03 -1.0E+00 0.5\n',
  );
  return flow;
}

export const TLAB_INI = `[Main]
Equations=incompressible
TimeOrder=RungeKuttaExplicit4
TimeCFL=1.2
[Iteration]
End=10
[Parameters]
Reynolds=500
Schmidt=1.0,0.5
Froude=4.0
Rossby=0.5
[Gravity]
Type=Linear
Parameters=1.0,-2.0
Vector=0.0,1.0,0.0
[Rotation]
Type=explicit
Vector=0.0,0.0,1.0
[Flow]
ProfileVelocityX=Tanh
ThickVelocityX=0.02
DeltaVelocityX=1.0
VelocityZ=0.25
[Scalar]
ProfileScalar2=Linear
ThickScalar2=1.0
DeltaScalar2=3.0
[BoundaryConditions]
VelocityJmin=noslip
VelocityJmax=freeslip
Scalar1Jmin=dirichlet
Scalar2Jmax=neumann
[BufferZone]
Type=relaxation
PointsUJmax=5
ParametersU=1.5,2.0
[Statistics]
Pdfs=yes
[IniGridOx]
periodic=yes
points_1=9
scales_1=2.0
[IniGridOy]
points_1=33
scales_1=1.0
opts_1=uniform
[IniGridOz]
periodic=yes
points_1=7
scales_1=3.0
`;

export const SIMSON_BLS = `start.u
950.   re
-4.    xl
2.     yl
3.     zl
none.dat
1      fltype
.false.
0.0    tilt
0.0    shift
${'.false. a disturbance\n'.repeat(6)}.true. noise
0.02   energy
4\n6\n5\n-7
`;

export const SIMSON_BLA = `# A rotating channel with a scalar
20070716
start.u
end.u
10.5   tmax
80\n-200\n-200\n.false.
-0.25  dt
4\n0.7\n0.0\n.false.
0.125  rot
.false. cflux
180.   retau
.false.\n0
1      tbc
-2.0\n0.5
${'.false.\n'.repeat(4)}0.
.true. sgs
0\n0\n0\n.false.\n0\n4\n0\n.false.\n0\n0\n0\n0\n0
`;

/** An input of each code, as a map from file names to text. */
export const INPUTS = {
  TLab: { 'tlab.ini': TLAB_INI },
  FLOW36: { 'compile.sh': FLOW36_SCRIPT },
  SIMSON: {
    'bla.i': SIMSON_BLA,
    'bls.i': SIMSON_BLS,
    'sgs.i': '20060909\n2\n0.12\n',
    'par.f': 'c parameter (nx=4)\n      parameter (nx=16,ny=17,nz=8)\n      parameter (nfxd=1,nfyd=1,nfzd=1)\n',
  },
};
