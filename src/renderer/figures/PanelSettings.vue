<script setup lang="ts">
import { LEGEND_PLACES, type Panel, PANEL_KEYS } from '../../figure/schema';
import type { Bounds } from '../../schema/keys';
import AxisSettings from '../plots/AxisSettings.vue';
import ChoiceSetting from '../plots/ChoiceSetting.vue';
import CurveList from '../plots/CurveList.vue';
import NumberBox from '../plots/NumberBox.vue';
import TextSetting from '../plots/TextSetting.vue';
import FieldSettings from './FieldSettings.vue';

defineProps<{ letter: string }>();
const panel = defineModel<Panel>({ required: true });
</script>

<template>
  <section>
    <h3>
      Panel <span style="text-transform: none">({{ letter }})</span>
    </h3>
    <TextSetting v-model="panel.title" name="Title" placeholder="None" />
    <div class="setting">
      Spans
      <NumberBox
        v-model="panel.span"
        name="Columns spanned"
        unit="columns"
        :bounds="PANEL_KEYS.span as Bounds"
        required
      />
    </div>
    <template v-if="!panel.image">
      <div class="setting">
        Height
        <NumberBox
          v-model="panel.aspect"
          name="Height over width"
          placeholder="Automatic"
          unit="× width"
          :bounds="PANEL_KEYS.aspect as Bounds"
        />
      </div>
      <ChoiceSetting v-model="panel.legend" name="Legend" :choices="LEGEND_PLACES" />
    </template>
  </section>
  <template v-if="!panel.image">
    <FieldSettings v-if="panel.field" v-model="panel.field" />
    <CurveList v-model="panel.curves" />
    <AxisSettings v-model="panel.x" name="x" />
    <AxisSettings v-model="panel.y" name="y" />
  </template>
</template>
