<script setup lang="ts">
import { ratioChart } from "@mort/plot";
import type { Summary } from "@mort/report";
import { computed } from "vue";
import { fixed, percent } from "../format";
import ChartView from "../parts/ChartView.vue";
import NumberTable from "../parts/NumberTable.vue";
import { type Experience, ratioRows } from "./view";

const { experience } = defineProps<{ experience: Experience; summary?: Summary }>();
const groupings = computed(() => [...new Set(experience.groups.map(({ by }) => by))]);
const findings = computed(() =>
  (experience.checks?.findings ?? []).map(({ problem, action, records, deaths }) => [
    `${problem}: ${action}`,
    fixed(records),
    fixed(deaths),
  ]),
);
</script>

<template>
  <h3>The experience</h3>
  <p v-for="words in [...(summary?.information ?? []), ...(summary?.method ?? [])]" :key="words">{{ words }}</p>
  <NumberTable caption="Actual against expected deaths" :header="['Deaths', 'Ratio', `${percent(experience.level, 0)} range`, 'Actual', 'Expected']" :rows="ratioRows(experience)" />
  <NumberTable v-if="findings.length > 0" caption="What the checks on the records found" :header="['Records with', 'Number', 'Deaths not used']" :rows="findings" />
  <ChartView v-for="by in groupings" :key="by" :draw="(size) => ratioChart(experience, { ...size, by })" />
</template>
