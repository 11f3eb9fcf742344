<script setup lang="ts">
import JobFrame from "../parts/JobFrame.vue";
import SourceSlot from "../sources/SourceSlot.vue";
import ForecastView from "./ForecastView.vue";
import { examples } from "./form";
import ModelFields from "./ModelFields.vue";
import { createPopulationJob } from "./state";

const job = createPopulationJob();
const { form, pricing, results } = job;
</script>

<template>
  <JobFrame :job :examples heading="3. The forecast" action="Forecast">
    <template #inputs>
      <h2>1. The population</h2>
      <div class="slots">
        <SourceSlot :source="form.data" asks-sex label="Deaths and exposures" hint="Choose or drop HMD files, an HMD zip, a CSV file or a workbook" />
        <SourceSlot :source="form.reference" asks-sex label="Reference population" hint="Optional: a larger population for a small one to lean on" />
      </div>
      <h2>2. The model</h2>
      <p class="hint">The model gp suits a population of any size, and the classical models are shown beside it. Choose one of them to see its parameters, or to bootstrap it.</p>
      <ModelFields :form />
    </template>
    <template #rates>
      <label>Interest, % <input v-model="pricing.interest" type="number" step="any" required /></label>
      <label v-if="form.model === 'gp'">Long-term rate, % <input v-model="pricing.longTermRate" type="number" step="any" placeholder="from the data" /></label>
      <label>Annuitant's age <input v-model="pricing.age" type="number" placeholder="65" /></label>
      <label>Term in years <input v-model="pricing.term" type="number" min="1" placeholder="whole life" /></label>
    </template>
    <ForecastView v-if="results.fitting && results.outlook && job.isShown()" :job :fitting="results.fitting" :outlook="results.outlook" :inert="results.isStale" />
  </JobFrame>
</template>
