import { type Component, defineAsyncComponent } from 'vue';
import type { Screen } from '../stores/workspace';

/** In the order of the work. Each screen's code loads when it is first shown. */
export const screens: readonly { name: Screen; label: string; component: Component }[] = [
  { name: 'start', label: 'Start', component: defineAsyncComponent(() => import('../start/StartScreen.vue')) },
  { name: 'setup', label: 'Set up', component: defineAsyncComponent(() => import('../setup/SetupScreen.vue')) },
  { name: 'runs', label: 'Run', component: defineAsyncComponent(() => import('../runs/RunsScreen.vue')) },
  { name: 'viewer', label: 'Fields', component: defineAsyncComponent(() => import('../viewer/ViewerScreen.vue')) },
  { name: 'plots', label: 'Plots', component: defineAsyncComponent(() => import('../plots/PlotsScreen.vue')) },
  { name: 'figure', label: 'Figure', component: defineAsyncComponent(() => import('../figures/FigureScreen.vue')) },
  { name: 'sweep', label: 'Sweep', component: defineAsyncComponent(() => import('../sweeps/SweepScreen.vue')) },
  {
    name: 'analysis',
    label: 'Analysis',
    component: defineAsyncComponent(() => import('../analysis/AnalysisScreen.vue')),
  },
];
