<script setup lang="ts">
import { useId } from "vue";
import type { Column, Inspection } from "./inspect";
import { roleName, type Source } from "./source";

const { source } = defineProps<{ source: Source; inspection: Inspection }>();
const id = useId();

function pickedRole({ name }: Column): string {
  return Object.keys(source.columns).find((role) => source.columns[role] === name) ?? "";
}

function usualMeaning(column: Column): string {
  return column.role && !pickedRole(column) ? `✓ ${roleName(column.role)}` : "Automatic";
}

/** A column has one role, and a role one column. */
function pick({ name }: Column, role: string): void {
  const others = Object.entries(source.columns).filter(([, column]) => column !== name);
  source.columns = Object.fromEntries(role ? [...others, [role, name]] : others);
}
</script>

<template>
  <p v-if="inspection.lacking.length > 0" class="lacking">Still to be picked: {{ inspection.lacking.join("; ") }}.</p>
  <p v-else-if="inspection.code?.endsWith('-column')" class="hint">{{ inspection.error }}</p>
  <ul class="columns">
    <li v-for="(column, position) in inspection.columns" :key="position">
      <label :for="`${id}-${position}`">{{ column.name }}</label>
      <samp :id="`${id}-${position}-values`">{{ column.preview.join(" · ") || "empty" }}</samp>
      <select :id="`${id}-${position}`" :aria-describedby="`${id}-${position}-values`" :value="pickedRole(column)" @change="pick(column, $event.target.value)">
        <option value="">{{ usualMeaning(column) }}</option>
        <option v-for="role in inspection.roles" :key="role" :value="role">{{ roleName(role) }}</option>
      </select>
    </li>
  </ul>
</template>
