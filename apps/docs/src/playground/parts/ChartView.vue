<script setup lang="ts">
import { computed, onMounted, onUnmounted, ref, useTemplateRef } from "vue";

const { draw } = defineProps<{ draw: (size: { width: number }) => string }>();

const frame = useTemplateRef<HTMLElement>("frame");
const width = ref(0);
const observer = new ResizeObserver(([{ contentRect }]) => {
  if (contentRect.width > 0) width.value = Math.max(Math.floor(contentRect.width), 300);
});
onMounted(() => frame.value && observer.observe(frame.value));
onUnmounted(() => observer.disconnect());

const chart = computed(() => {
  try {
    return { svg: width.value > 0 ? draw({ width: width.value }) : "" };
  } catch (error) {
    return { reason: (error as Error).message };
  }
});
</script>

<template>
  <figure ref="frame">
    <p v-if="chart.reason" class="hint">{{ chart.reason }}</p>
    <!-- The charts escape all text that comes from the data. -->
    <div v-else v-html="chart.svg" />
  </figure>
</template>
