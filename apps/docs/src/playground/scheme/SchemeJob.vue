<script setup lang="ts">
import { computed } from "vue";
import JobFrame from "../parts/JobFrame.vue";
import SourceSlot from "../sources/SourceSlot.vue";
import ExperienceView from "./ExperienceView.vue";
import { examples, hasForecast } from "./form";
import { createSchemeJob } from "./state";
import TermFields from "./TermFields.vue";
import ValueView from "./ValueView.vue";

const job = createSchemeJob();
const { form, rates, results } = job;
const valuation = computed(() => (job.isShown() ? results.valuation : undefined));
const forWomen = "Not needed if the men's file holds both sexes";
</script>

<template>
  <JobFrame :job :examples heading="3. The value" action="Value the scheme">
    <template #inputs>
      <h2>1. The members</h2>
      <SourceSlot :source="form.records" label="Member records" hint="Choose or drop a CSV file or a workbook, with a row for each member: sex, birth, entry, exit or death, and pension" />
      <TermFields :settings="form.settings" />
      <h2>2. The basis</h2>
      <p class="hint">The scheme's deaths are measured against a standard table or a reference population. A table improves by its scale or a flat rate, or else by the reference's forecast.</p>
      <div class="slots">
        <SourceSlot :source="form.table.male" label="Table for men" hint="XTbML, an SOA export, or columns of age and q" />
        <SourceSlot :source="form.table.female" label="Table for women" :hint="forWomen" />
        <SourceSlot :source="form.scale.male" label="Scale for men" hint="XTbML, an SOA export, a CSV file or a workbook" />
        <SourceSlot :source="form.scale.female" label="Scale for women" :hint="forWomen" />
        <SourceSlot :source="form.reference.male" label="Reference for men" hint="Deaths and exposures, such as HMD files" />
        <SourceSlot :source="form.reference.female" label="Reference for women" :hint="forWomen" />
      </div>
      <div class="fields">
        <label>Table's base year <input v-model="form.settings.baseYear" type="number" /></label>
        <label>Flat improvement, % <input v-model="form.settings.improvement" type="number" step="any" placeholder="none" /></label>
      </div>
    </template>
    <template #rates>
      <label>Interest, % <input v-model="rates.interest" type="number" step="any" required /></label>
      <label v-if="hasForecast(form)" key="rate">Long-term rate, % <input v-model="rates.longTermRate" type="number" step="any" placeholder="from the data" /></label>
      <label v-else key="shift">Long-term rate, points added <input v-model="rates.longTermShift" type="number" step="any" placeholder="none" /></label>
    </template>
    <ValueView v-if="valuation" :job :valuation :inert="results.isStale" />
    <ExperienceView v-if="results.prepared" :experience="results.prepared.experience" :summary="valuation?.summary" />
  </JobFrame>
</template>
