<script setup lang="ts">
import type { Activity } from "../work/activity";
import type { ReportFormat } from "../work/download";
import StepStatus from "./StepStatus.vue";

defineProps<{ activity: Activity; save: (format: ReportFormat) => void }>();
</script>

<template>
  <div class="buttons">
    <button type="button" class="plain" @click="save('html')">Download the report</button>
    <button type="button" class="plain" @click="save('xlsx')">Download the workbook</button>
  </div>
  <StepStatus :activity step="report" />
</template>
