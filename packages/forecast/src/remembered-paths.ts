import type { RatePaths } from "@mort/core";

/** 32 MB. Beyond it, paths are drawn again rather than kept. */
const MOST_KEPT = 4_000_000;

/** The same paths, for figures that read the same cells: each path is drawn for the first only. */
export function remembered(paths: RatePaths): RatePaths {
  const readers = new Map<string, ReturnType<RatePaths["reader"]>>();
  return {
    ...paths,
    reader(cells) {
      const size = cells.length;
      if (size * paths.count > MOST_KEPT) return paths.reader(cells);
      const key = cells.map(({ age, year }) => `${age} ${year}`).join();
      const known = readers.get(key);
      if (known) return known;
      const draw = paths.reader(cells);
      const [rates, isDrawn] = [new Float64Array(size * paths.count), new Uint8Array(paths.count)];
      const read = (path: number, out: Float64Array): void => {
        const kept = rates.subarray(path * size, (path + 1) * size);
        if (!isDrawn[path]) draw(path, kept);
        isDrawn[path] = 1;
        out.set(kept);
      };
      readers.set(key, read);
      return read;
    },
  };
}
