import { valuesOf } from '../analysis/dataset';
import { below, type Check, withinPercent } from './check';
import { largest } from './planeValues';

export const turbulentChannelChecks: Check[] = [
  {
    paper: 'lundbladh-1999',
    name: 'Turbulent channel at Re_tau 180',
    source: 'Moser, Kim and Mansour (1999); momentum and energy balance',
    long: true,
    run({ preset, progress }) {
      const statistics = preset('channel-180').run(Infinity, progress).statistics();
      const profile = (name: string): Float64Array => valuesOf(statistics, name);
      const { bulk_velocity, friction_velocity } = statistics.attributes as Record<string, number>;
      const z = profile('z');
      return [
        withinPercent('bulk velocity', bulk_velocity / friction_velocity, 15.68, 2),
        withinPercent('peak r.m.s. of u', largest(profile('u_rms_plus')), 2.658, 4),
        below(
          'departure of the total stress from -z',
          largest(profile('total_stress').map((stress, j) => stress + z[j])),
          0.03,
        ),
        below(
          'residual of the energy budget over peak production',
          largest(profile('k_residual')) / largest(profile('k_production')),
          0.03,
        ),
      ];
    },
  },
];
