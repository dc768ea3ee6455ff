import { defineStore } from 'pinia';
import { computed, reactive, ref, shallowReactive, watch } from 'vue';
import { type ReadyPlot, readyPlots } from '../../analysis/curves/columns';
import { RUN_DATA, type RunData } from '../../analysis/curves/source';
import { columnLabel, literalLabel } from '../../figure/labels';
import { newPanel, type Panel } from '../../figure/schema';
import { COLOUR_NAMES, LINES } from '../../figure/styles';
import type { RunCatalogue } from '../../service/api/curves';
import { fetchJson } from '../api';
import { baseName, folderName } from '../shell/pathNames';
import { useWorkspace } from './workspace';

/** A ready-made plot, with its columns in each run that has it. */
export interface Offer {
  readonly key: string;
  readonly data: RunData;
  readonly title: string;
  readonly byRun: Map<string, ReadyPlot>;
}

/** The plot that starts empty. */
export const OWN_PLOT = 'own';
/** Black and grey are kept for reference data. */
const RUN_COLOURS = COLOUR_NAMES.slice(0, -2);
const RUN_LINES = LINES.slice(0, -1);

/** The Plots screen. Each plot keeps its own curves and axes, so a reference stays with the quantity it belongs to. */
export const usePlots = defineStore('plots', () => {
  const workspace = useWorkspace();
  const catalogues = shallowReactive(new Map<string, RunCatalogue>());
  const hiddenRuns = reactive(new Set<string>());
  const wanted = ref<string>();
  /** `slots` numbers the runs that a plot has taken in, which fixes their styles. */
  const drafts = reactive(new Map<string, { panel: Panel; slots: Map<string, number> }>());

  async function refresh(): Promise<void> {
    for (const run of catalogues.keys()) if (!workspace.openRuns.includes(run)) catalogues.delete(run);
    for (const run of [...workspace.openRuns]) {
      const catalogue = await fetchJson<RunCatalogue>('curves/catalogue', { query: { run } }).catch(() => ({}));
      if (JSON.stringify(catalogue) !== JSON.stringify(catalogues.get(run))) catalogues.set(run, catalogue);
    }
  }

  /** The name of the directory, with its parent's where two open runs share one. */
  function nameOf(run: string): string {
    const isShared = workspace.openRuns.some((other) => other !== run && baseName(other) === baseName(run));
    return isShared ? `${baseName(folderName(run))}/${baseName(run)}` : baseName(run);
  }

  const offers = computed(() => {
    const found = new Map<string, Offer>();
    for (const data of RUN_DATA) {
      for (const run of workspace.openRuns.filter((open) => !hiddenRuns.has(open))) {
        for (const plot of readyPlots(catalogues.get(run)?.[data]?.columns ?? [])) {
          const key = `${data}/${plot.title}`;
          const offer = found.get(key) ?? { key, data, title: plot.title, byRun: new Map() };
          found.set(key, offer);
          offer.byRun.set(run, plot);
        }
      }
    }
    return [...found.values()];
  });
  const offer = computed(() =>
    wanted.value === OWN_PLOT
      ? undefined
      : (offers.value.find(({ key }) => key === wanted.value) ?? offers.value.at(0)),
  );
  const chosen = computed(() => offer.value?.key ?? OWN_PLOT);
  const panel = computed(() => drafts.get(chosen.value)?.panel ?? newPanel());

  /** One quantity: a colour for each run. Several: a colour for each quantity, and a dash for each run. */
  function takeIn({ data, byRun }: Offer, { curves }: Panel, slots: Map<string, number>): void {
    for (const [run, { x, ys }] of byRun) {
      if (!slots.has(run)) {
        let slot = 0;
        while ([...slots.values()].includes(slot)) slot++;
        slots.set(run, slot);
        const added = ys.map((y, index) => {
          const [hue, dash] =
            ys.length > 1 ? [index, slot + 2 * Math.floor(index / COLOUR_NAMES.length)] : [slot, slot];
          const colours = ys.length > RUN_COLOURS.length ? COLOUR_NAMES : RUN_COLOURS;
          return {
            run,
            data,
            x: y.against ?? x.name,
            y: y.name,
            colour: colours[hue % colours.length],
            line: RUN_LINES[dash % RUN_LINES.length],
          };
        });
        curves.splice(curves.findLastIndex((curve) => curve.run) + 1, 0, ...added);
      }
      for (const y of ys) {
        const [quantity, owner] = [columnLabel(y), literalLabel(nameOf(run))];
        const labels = [owner, quantity, `${quantity}, ${owner}`];
        const curve = curves.find((other) => other.run === run && other.y === y.name);
        // A label that the user has written stays.
        if (curve && (curve.label === undefined || labels.includes(curve.label)))
          curve.label = labels[ys.length === 1 ? 0 : byRun.size === 1 ? 1 : 2];
      }
    }
  }

  watch(
    [chosen, offer],
    () => {
      const [first] = offer.value?.byRun.values() ?? [];
      const axes = { x: { log: !!first?.x.isLog }, y: { log: !!first?.ys[0].isLog } };
      if (!drafts.has(chosen.value)) drafts.set(chosen.value, { panel: newPanel(axes), slots: new Map() });
      const draft = drafts.get(chosen.value);
      if (!draft || !offer.value) return;
      for (const run of draft.slots.keys()) {
        if (offer.value.byRun.has(run)) continue;
        draft.slots.delete(run);
        draft.panel.curves = draft.panel.curves.filter((curve) => curve.run !== run);
      }
      takeIn(offer.value, draft.panel, draft.slots);
    },
    { immediate: true },
  );

  return { catalogues, hiddenRuns, wanted, offers, offer, chosen, panel, refresh, nameOf };
});
