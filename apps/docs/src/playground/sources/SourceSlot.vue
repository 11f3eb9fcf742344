<script setup lang="ts">
import { computed, inject, ref, shallowRef, useTemplateRef, watch } from "vue";
import StepStatus from "../parts/StepStatus.vue";
import { createActivity } from "../work/activity";
import { download } from "../work/download";
import { runTask } from "../work/run-task";
import ColumnPicker from "./ColumnPicker.vue";
import type { Inspection } from "./inspect";
import ReadingFields from "./ReadingFields.vue";
import { fill, type Source } from "./source";

const { source } = defineProps<{
  source: Source;
  label: string;
  hint: string;
  /** Whether the user chooses the sex, which is otherwise the slot's own. */
  asksSex?: boolean;
}>();
const leaveExample = inject<() => void>("leaveExample");
const input = useTemplateRef<HTMLInputElement>("input");
const activity = createActivity();
const inspection = shallowRef<Inspection>();
const isPicking = ref(false);
const names = computed(() => source.files.map(({ name }) => name).join(", "));
const isOwn = computed(() => source.files.length > 0 && !source.isExample);

function choose(list: FileList | null | undefined): void {
  const files = [...(list ?? [])];
  // Otherwise choosing the same file again, after correcting it, would do nothing.
  if (input.value) input.value.value = "";
  if (files.length === 0) return;
  if (files.length > 1 && source.kind !== "population") {
    Object.assign(activity, { step: "reading", error: "Drop one file here, not several." });
    return;
  }
  leaveExample?.();
  inspection.value = undefined;
  isPicking.value = false;
  fill(source, files);
}

function remove(): void {
  fill(source, []);
  input.value?.focus();
}

function read(): void {
  if (!isOwn.value) {
    inspection.value = undefined;
    activity.stop();
    return;
  }
  void activity.run("reading", "Reading…", async (work) => {
    const found = await runTask(work, "inspect", source);
    inspection.value = found;
    const lacksColumn = /^(missing|ambiguous)-column$/.test(found.code ?? "");
    isPicking.value ||= found.error !== undefined || found.lacking.length > 0;
    if (found.error === undefined) return `${found.description}.`;
    throw new Error(
      lacksColumn && found.columns.length > 0
        ? `${names.value}: not every column was recognised. Pick them below.`
        : found.error,
    );
  });
}

watch(() => source, read, { deep: true });
</script>

<template>
  <div class="slot" :class="{ wide: isOwn && isPicking }" role="group" :aria-label="label">
    <label class="drop" :class="{ filled: names }" @drop.prevent.stop="choose($event.dataTransfer?.files)">
      <input ref="input" type="file" :multiple="source.kind === 'population'" @change="choose(input?.files)" />
      <strong>{{ label }}</strong>
      <span>{{ names || hint }}</span>
    </label>
    <div v-if="names" class="links">
      <button v-if="source.isExample" type="button" class="link" :aria-label="`Save a copy of ${names}`" @click="download(source.files[0])">Save a copy</button>
      <button type="button" class="link" :aria-label="`Remove ${names}`" @click="remove">Remove</button>
    </div>
    <StepStatus :activity step="reading" />
    <details v-if="isOwn" :open="isPicking" @toggle="isPicking = $event.target.open">
      <summary>Columns and format</summary>
      <ReadingFields :source :asks-sex />
      <ColumnPicker v-if="inspection?.columns.length" :source :inspection />
    </details>
  </div>
</template>
