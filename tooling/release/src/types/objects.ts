import ts from "typescript";
import { type Break, type Comparer, type Flow, under } from "./breaks";
import { isOptional, type Parameter, parametersOf } from "./shapes";

function compareProperties(
  comparer: Comparer,
  released: ts.Type,
  current: ts.Type,
  flow: Flow,
): Break[] {
  const { checker } = comparer;
  const kept = released.getProperties().flatMap((before) => {
    const at = `.${before.name}`;
    const after = current.getProperties().find(({ name }) => name === before.name);
    if (!after) return [{ at, what: "has gone" }];
    if (flow === "in" && isOptional(before) && !isOptional(after))
      return [{ at, what: "is now required" }];
    if (flow === "out" && !isOptional(before) && isOptional(after))
      return [{ at, what: "may now be absent" }];
    const [was, is] = [before, after].map((symbol) => checker.getTypeOfSymbol(symbol));
    return under(at, comparer.compare(was, is, flow));
  });
  const names = new Set(released.getProperties().map(({ name }) => name));
  const demanded = current
    .getProperties()
    .filter((property) => flow === "in" && !isOptional(property) && !names.has(property.name))
    .map(({ name }) => ({ at: `.${name}`, what: "is a new required property" }));
  const indexed = checker.getIndexInfosOfType(released).flatMap(({ keyType, type }) => {
    const at = `[${checker.typeToString(keyType)}]`;
    const after = checker.getIndexInfosOfType(current).find((info) => info.keyType === keyType);
    if (!after) return [{ at, what: "has gone" }];
    return under(at, comparer.compare(type, after.type, flow));
  });
  return [...kept, ...demanded, ...indexed];
}

/** A function that flows out is called by users; one that flows in is their callback. */
function compareSignatures(
  comparer: Comparer,
  released: ts.Signature,
  current: ts.Signature,
  flow: Flow,
): Break[] {
  const [before, after] = [released, current].map((one) => parametersOf(comparer.checker, one));
  const at = (list: readonly Parameter[], i: number): Parameter | undefined =>
    list[i] ?? list.find(({ isRest }) => isRest);
  const inParameters = Array.from({ length: Math.max(before.length, after.length) }, (_, i) => {
    const [was, is] = [at(before, i), at(after, i)];
    const step = `(${(was ?? is)?.name})`;
    if (!is || (was?.isRest && !after.at(-1)?.isRest)) return [{ at: step, what: "has gone" }];
    if (flow === "out" && is.isRequired && !was?.isRequired)
      return [{ at: step, what: was ? "is now required" : "is a new required parameter" }];
    if (!was) return [];
    return under(step, comparer.compare(was.type, is.type, flow === "in" ? "out" : "in"));
  }).flat();
  const [promised, given] = [released.getReturnType(), current.getReturnType()];
  const isUnread = (flow === "out" ? promised : given).flags & ts.TypeFlags.Void;
  return [...inParameters, ...under("()", isUnread ? [] : comparer.compare(promised, given, flow))];
}

/** Compares properties, and finds for each released overload one that still serves its calls. */
export function compareObjects(
  comparer: Comparer,
  released: ts.Type,
  current: ts.Type,
  flow: Flow,
): Break[] {
  const { checker } = comparer;
  const inCalls = [ts.SignatureKind.Call, ts.SignatureKind.Construct].flatMap((kind) =>
    checker.getSignaturesOfType(released, kind).flatMap((before) => {
      const overloads = checker
        .getSignaturesOfType(current, kind)
        .map((after) => compareSignatures(comparer, before, after, flow));
      const [nearest] = overloads.sort((one, other) => one.length - other.length);
      return nearest ?? [{ at: "", what: "can no longer be called" }];
    }),
  );
  return [...compareProperties(comparer, released, current, flow), ...inCalls];
}
