<script setup lang="ts">
defineProps<{ cautions: readonly string[] }>();
</script>

<template>
  <div v-if="cautions.length > 0" class="warning custom-block">
    <p class="custom-block-title">Cautions</p>
    <ul>
      <li v-for="caution in cautions" :key="caution">{{ caution }}</li>
    </ul>
  </div>
</template>
