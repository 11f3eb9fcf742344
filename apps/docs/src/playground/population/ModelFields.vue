<script setup lang="ts">
import { models, type PopulationForm } from "./form";

defineProps<{ form: PopulationForm }>();
</script>

<template>
  <div class="fields">
    <label class="double">
      Model
      <select v-model="form.model">
        <option v-for="(label, name) in models" :key="name" :value="name">{{ label }}</option>
      </select>
    </label>
    <label v-if="form.model !== 'gp'" class="double">
      Period process
      <select v-model="form.periodProcess">
        <option value="">Random walk</option>
        <option value="noise-corrected">Noise-corrected, for small populations</option>
      </select>
    </label>
  </div>
  <details>
    <summary>Ages and years</summary>
    <div class="fields">
      <label>First age <input v-model="form.firstAge" type="number" placeholder="automatic" /></label>
      <label>Last age <input v-model="form.lastAge" type="number" placeholder="automatic" /></label>
      <label>First year <input v-model="form.firstYear" type="number" placeholder="automatic" /></label>
      <label>Last year <input v-model="form.lastYear" type="number" placeholder="automatic" /></label>
      <label>Years to skip <input v-model="form.skipYears" placeholder="none" /></label>
    </div>
  </details>
</template>
