import { optional } from '../../schema/keys';
import { defineTerm } from '../term';
import type { PlateCase } from './baseFlow';
import { type BoundaryLayer, boundaryLayerKey, laminarLayerProblems } from './keys';

type LayerCase = PlateCase & {
  readonly boundary_layer: BoundaryLayer | undefined;
  readonly scalars: ReadonlyMap<string, object>;
};

export const boundaryLayer = defineTerm({
  keys: { top: { boundary_layer: optional(boundaryLayerKey) } },
  *problems(settings: LayerCase) {
    const { boundary_layer: layer, grid } = settings;
    if (!layer) return;
    yield* laminarLayerProblems(layer, settings);
    if ((grid.x?.basis ?? 'fourier') === 'fourier')
      yield { path: ['boundary_layer'], message: 'A boundary layer needs an x axis with two ends.' };
  },
  apply() {},
});
