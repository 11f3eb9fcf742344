<script setup lang="ts">
import { onUnmounted, ref } from "vue";
import PopulationJob from "./population/PopulationJob.vue";
import SchemeJob from "./scheme/SchemeJob.vue";
import { endSpareWorker } from "./work/run-task";
import "./forms.css";
import "./results.css";

const job = ref<"scheme" | "population">("scheme");
onUnmounted(endSpareWorker);
</script>

<template>
  <!-- A file that misses its slot must not replace the page. -->
  <div class="playground" @dragover.prevent @drop.prevent>
    <div class="jobs" role="radiogroup" aria-label="What to do">
      <label>
        <input v-model="job" type="radio" name="job" value="scheme" />
        <strong>Value a scheme</strong>
        <span>From member records to the experience and the reserve</span>
      </label>
      <label>
        <input v-model="job" type="radio" name="job" value="population" />
        <strong>Forecast a population</strong>
        <span>From deaths and exposures to life expectancy and an annuity</span>
      </label>
    </div>
    <section v-show="job === 'scheme'" aria-label="Value a scheme"><SchemeJob /></section>
    <section v-show="job === 'population'" aria-label="Forecast a population"><PopulationJob /></section>
  </div>
</template>
