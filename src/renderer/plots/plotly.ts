/** plotly with only its basic traces. It is large, so `LinePlot` loads this file on first use. */
import type Api from 'plotly.js';
// @ts-expect-error The partial bundles have no typings of their own.
import bundle from 'plotly.js/dist/plotly-basic.min.js';

export const Plotly: typeof Api = bundle;
