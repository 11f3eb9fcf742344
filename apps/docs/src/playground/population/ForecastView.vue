<script setup lang="ts">
import { fanChart, heatMap, parameterChart, priceChart } from "@mort/plot";
import { computed, ref } from "vue";
import { fixed } from "../format";
import CautionList from "../parts/CautionList.vue";
import ChartView from "../parts/ChartView.vue";
import FigureCards from "../parts/FigureCards.vue";
import NumberTable from "../parts/NumberTable.vue";
import ReportButtons from "../parts/ReportButtons.vue";
import StepStatus from "../parts/StepStatus.vue";
import type { PopulationJob } from "./state";
import type { Fitting, Outlook } from "./tasks";
import { figuresOf, rivalNotes, rivalRows } from "./view";

const { job, fitting } = defineProps<{ job: PopulationJob; fitting: Fitting; outlook: Outlook }>();
const { results, activity, pricing } = job;
const fit = computed(() => fitting.plan.fit);
const replicates = ref(1000);
</script>

<template>
  <div>
    <FigureCards :figures="figuresOf(outlook)" />
    <p>
      Model {{ fit.model.name }} on {{ fitting.populations.join("; with the reference ") }}.
      {{ outlook.longRunPace?.description }}
    </p>
    <CautionList :cautions="outlook.warnings.map(({ message }) => message)" />
    <ReportButtons :activity :save="job.save" />
    <p v-if="pricing.term !== '' || fitting.refits" class="hint">The report and the table of models price a whole-life annuity, without a bootstrap.</p>

    <h3>Beside the classical models</h3>
    <template v-if="results.analysis">
      <NumberTable caption="On each model's central path" :header="['Model', 'Life expectancy', 'Annuity', 'Difference']" :rows="rivalRows(results.analysis, fit.model.name)" />
      <p class="hint">The classical models run from the lowest BIC. They are fitted to pensioners' ages, and projected as the report describes.</p>
      <p v-for="note in rivalNotes(results.analysis)" :key="note" class="hint">{{ note }}</p>
    </template>
    <p v-else class="hint">{{ activity.busy ? "They are still to come." : "They were not reached. Press Forecast to add them." }}</p>

    <h3>The future</h3>
    <ChartView :draw="(size) => fanChart(outlook.projection, { ...size, data: fit.data })" />
    <ChartView :draw="(size) => priceChart(outlook.price, size)" />
    <ChartView v-if="results.analysis?.improvement.result" :draw="(size) => heatMap(results.analysis.improvement.result, { ...size, projectedFrom: outlook.lifeExpectancy.year })" />

    <h3>The fit</h3>
    <template v-if="fit.kind === 'fit'">
      <p>
        Model {{ fit.model.name }} has {{ fit.nParameters }} parameters on {{ fixed(fit.nObservations) }} cells.
        Its deviance is {{ fixed(fit.deviance, 1) }} and its BIC {{ fixed(fit.bic, 1) }}.
      </p>
      <form class="fields" @submit.prevent="job.runBootstrap(replicates)">
        <label>Replicates <input v-model="replicates" type="number" min="20" max="100000" required /></label>
        <button type="submit">Bootstrap</button>
      </form>
      <StepStatus :activity step="bootstrap" />
      <ChartView :draw="(size) => parameterChart(fit, { ...size, bands: fitting.bands, level: 0.9 })" />
    </template>
    <ChartView :draw="(size) => heatMap(fitting.residuals, size)" />
  </div>
</template>
