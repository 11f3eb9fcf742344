<script setup lang="ts">
import { useTemplateRef } from "vue";
import type { Activity, Step } from "../work/activity";

const { activity } = defineProps<{ activity: Activity; step: Step }>();
const status = useTemplateRef<HTMLElement>("status");

// The button is about to go, and the keyboard's place must not go with it.
function stop(): void {
  status.value?.focus();
  activity.stop();
}
</script>

<template>
  <div class="status" :class="step">
    <p ref="status" role="status" tabindex="-1">{{ activity.step === step ? activity.message : "" }}</p>
    <template v-if="activity.step === step && activity.busy">
      <progress aria-label="Progress" v-bind="activity.progress === undefined ? {} : { value: activity.progress }" :key="String(activity.progress === undefined)" />
      <button type="button" class="plain" @click="stop">Stop</button>
    </template>
  </div>
  <p v-if="activity.step === step && activity.error" role="alert" class="error">{{ activity.error }}</p>
</template>
