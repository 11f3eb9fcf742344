<script setup lang="ts">
defineProps<{
  caption: string;
  header: readonly string[];
  rows: readonly (readonly string[])[];
}>();
</script>

<template>
  <div class="numbers" role="region" :aria-label="caption" tabindex="0">
    <table>
      <caption>{{ caption }}</caption>
      <thead>
        <tr><th v-for="name in header" :key="name" scope="col">{{ name }}</th></tr>
      </thead>
      <tbody>
        <tr v-for="([name, ...cells], row) in rows" :key="row">
          <th scope="row">{{ name }}</th>
          <td v-for="(cell, column) in cells" :key="column">{{ cell }}</td>
        </tr>
      </tbody>
    </table>
  </div>
</template>
