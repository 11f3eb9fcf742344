/**
 * Freezes plain objects and arrays throughout. Typed arrays cannot be frozen and are left.
 * @internal
 */
export function deepFreeze<Value>(value: Value): Value {
  if (typeof value !== "object" || value === null) return value;
  if (ArrayBuffer.isView(value) || Object.isFrozen(value)) return value;
  Object.freeze(value);
  const children: unknown[] = Array.isArray(value) ? value : Object.values(value);
  // By index, since an iterator over a frozen array is several times slower.
  for (let i = 0; i < children.length; i++) {
    if (typeof children[i] === "object") deepFreeze(children[i]);
  }
  return value;
}
