<script setup lang="ts">
import type { SummaryFigure } from "@mort/report";

defineProps<{ figures: readonly SummaryFigure[] }>();
</script>

<template>
  <dl class="figures">
    <div v-for="{ name, value, range } in figures" :key="name">
      <dt>{{ name }}</dt>
      <dd><strong>{{ value }}</strong> {{ range }}</dd>
    </div>
  </dl>
</template>
