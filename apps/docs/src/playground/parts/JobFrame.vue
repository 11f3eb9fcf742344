<script setup lang="ts">
import { provide, useTemplateRef } from "vue";
import type { Job } from "../job";
import StepStatus from "./StepStatus.vue";

const { job } = defineProps<{
  job: Job<string>;
  /** The words on each example's button, by its name. */
  examples: Readonly<Record<string, string>>;
  heading: string;
  action: string;
}>();
provide("leaveExample", job.leaveExample);
const top = useTemplateRef<HTMLElement>("top");

function showExample(name: string): void {
  void job.runExample(name);
  top.value?.focus({ preventScroll: true });
  top.value?.scrollIntoView();
}

/** The browser cannot point to a bad field that is folded away. */
function unfold({ target }: Event): void {
  (target as HTMLElement).closest("details")?.setAttribute("open", "");
}
</script>

<template>
  <div class="buttons" role="group" aria-label="Synthetic examples">
    <span>Try it on synthetic data:</span>
    <button v-for="(label, name) in examples" :key="name" type="button" class="plain" @click="showExample(name)">{{ label }}</button>
  </div>
  <form @submit.prevent="job.run" @invalid.capture="unfold">
    <slot name="inputs" />
    <h2 ref="top" tabindex="-1">{{ heading }}</h2>
    <div class="fields" @input="job.adjust($event.target.form.checkValidity())">
      <slot name="rates" />
    </div>
    <button type="submit">{{ action }}</button>
  </form>
  <StepStatus :activity="job.activity" step="results" />
  <div class="outcome"><slot /></div>
</template>
