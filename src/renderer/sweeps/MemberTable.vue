<script setup lang="ts">
/** The members of a sweep: their values, and once it has been started their state and results. */
import type { Design } from '../../analysis/sweep/plan';
import { valueText } from '../../analysis/sweep/values';
import { formatResult, type MemberReport, type SweepReport } from '../../service/api/sweeps';
import StateDot from '../runs/StateDot.vue';
import { STATES } from '../runs/states';
import { notifyError } from '../shell/notify';
import { useSession } from '../stores/session';
import { useWorkspace } from '../stores/workspace';
import './table.css';

defineProps<{ design: Design; report?: SweepReport }>();
const [session, workspace] = [useSession(), useWorkspace()];

const stateText = ({ state, progress }: MemberReport): string =>
  STATES[state].label + (progress > 0 && progress < 1 && state !== 'failed' ? ` ${Math.floor(100 * progress)}%` : '');
const show = (run: string): Promise<unknown> =>
  session.openPath(run).then(() => (workspace.screen = 'runs'), notifyError);
</script>

<template>
  <div class="sweep-table" tabindex="0">
    <table aria-label="Members">
      <thead>
        <tr>
          <th>Member</th>
          <th v-for="{ key } in design.parameters" :key>{{ key }}</th>
          <th v-if="report" class="words state">State</th>
          <th v-for="(result, at) in report?.results" :key="at">{{ result }}</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="({ name, values }, row) in design.members" :key="name">
          <td>
            <button
              v-if="report?.members[row].steps !== undefined"
              class="quiet-button link"
              title="Open this run"
              @click="show(report.members[row].run)"
            >
              {{ name }}
            </button>
            <template v-else>{{ name }}</template>
          </td>
          <td v-for="(value, at) in values" :key="at">
            {{ typeof value === 'number' ? formatResult(value) : valueText(value) }}
          </td>
          <template v-if="report">
            <td class="words" :title="report.members[row].message">
              <StateDot :state="report.members[row].state" />&ensp;{{ stateText(report.members[row]) }}
            </td>
            <td v-for="(value, at) in report.members[row].results" :key="at">{{ formatResult(value) }}</td>
          </template>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
.link {
  color: var(--accent);
}
.state {
  min-width: 140px;
}
</style>
