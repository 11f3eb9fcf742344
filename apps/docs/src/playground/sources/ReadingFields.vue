<script setup lang="ts">
import type { Source } from "./source";

defineProps<{ source: Source; asksSex?: boolean }>();
</script>

<template>
  <div class="fields">
    <template v-if="source.kind === 'population'">
      <label v-if="asksSex">
        Sex
        <select v-model="source.sex">
          <option value="">The only one</option>
          <option>female</option>
          <option>male</option>
          <option>total</option>
        </select>
      </label>
      <label>
        Exposure type
        <select v-model="source.exposureType">
          <option value="">As named</option>
          <option>central</option>
          <option>initial</option>
        </select>
      </label>
      <label>Country <input v-model.lazy.trim="source.country" placeholder="the only one" /></label>
    </template>
    <template v-else-if="source.kind === 'records'">
      <label>
        Date order
        <select v-model="source.dateOrder">
          <option value="">Detect</option>
          <option value="dmy">Day first</option>
          <option value="mdy">Month first</option>
          <option value="ymd">Year first</option>
        </select>
      </label>
      <label>Death status <input v-model.lazy="source.deathStatus" placeholder="died, dead…" /></label>
    </template>
    <label v-else>Part <input v-model.lazy.trim="source.part" placeholder="the only one" /></label>
    <label>Sheet <input v-model.lazy.trim="source.sheet" placeholder="detect" /></label>
    <label>
      Decimal mark
      <select v-model="source.decimal">
        <option value="">Detect</option>
        <option value=".">Point</option>
        <option value=",">Comma</option>
      </select>
    </label>
  </div>
</template>
