<script setup lang="ts">
import { hasSnapshots } from '../../analysis/curves/source';
import type { Curve } from '../../figure/schema';
import { COLOUR_NAMES, LINES, MARKERS } from '../../figure/styles';
import { significant } from '../../formula/rounding';
import { baseName } from '../shell/pathNames';
import ChoiceSetting from './ChoiceSetting.vue';
import ColumnSetting from './ColumnSetting.vue';
import IntervalSetting from './IntervalSetting.vue';
import NumberBox from './NumberBox.vue';
import TextSetting from './TextSetting.vue';
import { useListing } from './useListing';

const curve = defineModel<Curve>({ required: true });
const { listing } = useListing(() => curve.value);
</script>

<template>
  <div class="setting">
    Source
    <span class="one-line muted" :title="curve.table ?? curve.run">
      {{ baseName(curve.table ?? curve.run ?? '') }}{{ curve.run ? `, ${curve.data ?? 'history'}` : '' }}
    </span>
  </div>
  <div v-if="hasSnapshots(curve.data)" class="setting">
    Snapshot
    <NumberBox v-model="curve.snapshot" name="Snapshot" placeholder="last" :bounds="{ integer: true, least: 0 }" />
    <span class="muted">{{ listing?.time === undefined ? '' : `t = ${significant(listing.time, 5)}` }}</span>
  </div>
  <ColumnSetting v-model="curve.x" name="x" :columns="listing?.columns" />
  <ColumnSetting v-model="curve.y" name="y" :columns="listing?.columns" />
  <TextSetting
    :model-value="curve.label"
    name="Curve label"
    label="Label"
    placeholder="Not in the legend"
    @update:model-value="curve.label = $event ?? ''"
  />
  <ChoiceSetting v-model="curve.colour" name="Colour" :choices="COLOUR_NAMES" placeholder="Automatic" />
  <ChoiceSetting v-model="curve.line" name="Line" :choices="LINES" placeholder="solid" />
  <ChoiceSetting v-model="curve.marker" name="Marker" :choices="MARKERS" placeholder="none" />
  <IntervalSetting v-model="curve.between" name="Only x" label="Only x" />
  <div class="setting">
    Every
    <NumberBox v-model="curve.every" name="Every" placeholder="1" unit="rows" :bounds="{ integer: true, least: 1 }" />
  </div>
</template>
