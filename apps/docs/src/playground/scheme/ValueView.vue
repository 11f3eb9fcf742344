<script setup lang="ts">
import { percent, signedPercent } from "../format";
import CautionList from "../parts/CautionList.vue";
import ChartView from "../parts/ChartView.vue";
import FigureCards from "../parts/FigureCards.vue";
import NumberTable from "../parts/NumberTable.vue";
import ReportButtons from "../parts/ReportButtons.vue";
import type { SchemeJob } from "./state";
import type { Valuation } from "./tasks";
import { cashFlowChart, labelledRows, trialRows } from "./view";

defineProps<{ job: SchemeJob; valuation: Valuation }>();
</script>

<template>
  <div>
    <FigureCards :figures="valuation.summary.figures" />
    <NumberTable v-if="trialRows(job.results.trials).length > 1" caption="The rates that you have tried" :header="['Interest', 'Long-term rate', 'Value', 'Change']" :rows="trialRows(job.results.trials)" />
    <p>{{ valuation.summary.subtitle }}. {{ valuation.summary.answer.join(" ") }}</p>
    <ReportButtons :activity="job.activity" :save="job.save" />
    <CautionList :cautions="valuation.summary.cautions" />
    <template v-if="valuation.analysis.value.result">
      <ChartView :draw="(size) => cashFlowChart(valuation.analysis.value.result, size)" />
      <NumberTable caption="Where the range comes from" :header="['Risk', 'Standard deviation', 'Share of variance']" :rows="labelledRows(valuation.tables.Risks, 'sd', percent)" />
      <NumberTable caption="What other assumptions would give" :header="['Assumption', 'Value', 'Change']" :rows="labelledRows(valuation.tables.Sensitivities, 'value', signedPercent)" />
    </template>
  </div>
</template>
