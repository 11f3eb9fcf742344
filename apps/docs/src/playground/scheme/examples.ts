import { syntheticScale, syntheticTable, toXtbml } from "@mort/data-hmd";
import { demoScheme } from "@mort/report";
import { dataFile } from "../sources/example-file";
import { type Example, emptyForm, type Rates, type SchemeForm, usualRates } from "./form";

/** The members of `mort demo --records`, with its terms, and a basis of either kind. */
export function schemeExample(name: Example): { form: SchemeForm; rates: Rates } {
  const { file, options } = demoScheme();
  const { from, to, factors = [], frequency, timing, interest, table, reference = {} } = options;
  const form = emptyForm();
  form.records.files = [new File([new Uint8Array(file.bytes)], file.name)];
  Object.assign(form.settings, { from, to, frequency, timing, factors: factors.join(", ") });
  if (name === "reference") {
    form.reference.male.files = [dataFile("synthetic-reference.csv", ...Object.values(reference))];
  } else {
    form.settings.baseYear = table?.male?.options.baseYear ?? "";
    for (const sex of ["female", "male"] as const) {
      const parts = { table: syntheticTable({ sex }), scale: syntheticScale({ sex }) };
      for (const part of ["table", "scale"] as const)
        form[part][sex].files = [new File([toXtbml(parts[part])], `synthetic-${part}-${sex}.xml`)];
    }
  }
  return { form, rates: { ...usualRates(), interest: 100 * Number(interest) } };
}
