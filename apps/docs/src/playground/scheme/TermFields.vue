<script setup lang="ts">
import type { SchemeSettings } from "./form";

defineProps<{ settings: SchemeSettings }>();
</script>

<template>
  <details>
    <summary>The study, and the terms of the pensions</summary>
    <div class="fields">
      <label>Study from <input v-model="settings.from" type="date" /></label>
      <label>Study to <input v-model="settings.to" type="date" /></label>
      <label>Valuation date <input v-model="settings.date" type="date" /></label>
      <label>
        Sex
        <select v-model="settings.sex">
          <option value="">As recorded</option>
          <option value="female">Women only</option>
          <option value="male">Men only</option>
        </select>
      </label>
      <label class="double">Columns to rate by <input v-model="settings.factors" placeholder="none" /></label>
      <label>
        Payments
        <select v-model="settings.frequency">
          <option :value="1">Yearly</option>
          <option :value="2">Half-yearly</option>
          <option :value="4">Quarterly</option>
          <option :value="12">Monthly</option>
        </select>
      </label>
      <label>
        Paid
        <select v-model="settings.timing">
          <option value="arrears">In arrears</option>
          <option value="advance">In advance</option>
        </select>
      </label>
      <label>Increases, % <input v-model="settings.escalation" type="number" step="any" placeholder="none" /></label>
      <label>Retirement age <input v-model="settings.retirementAge" type="number" placeholder="none" /></label>
      <label>Spouse's share, % <input v-model="settings.spouseShare" type="number" step="any" min="0" placeholder="none" /></label>
      <label>Married, % <input v-model="settings.proportionMarried" type="number" step="any" min="0" max="100" placeholder="100" /></label>
    </div>
    <p class="hint">With no dates, the study covers all the records and the valuation is on the next day. A member's own increases, retirement age and spouse, from the records, come before those set here.</p>
  </details>
</template>
