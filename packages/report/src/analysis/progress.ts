export interface AnalysisProgress {
  /** What is about to be done, in words. */
  readonly step: string;
  /** The number of steps before it. A scheme's valuation also reports fractions of itself. */
  readonly done: number;
  readonly total: number;
}

export interface Watched {
  readonly onProgress?: (progress: AnalysisProgress) => void;
  /** Stops the work before its next step. */
  readonly signal?: AbortSignal;
}

/** Gives way, so that a page can repaint and a signal can arrive. */
export async function giveWay(signal?: AbortSignal): Promise<void> {
  await new Promise((resolve) => setTimeout(resolve));
  signal?.throwIfAborted();
}

/** Reports the start of a step, and gives the function that reports how far it has come. */
export type Begin<Name> = (step: Name) => Promise<(part: { done: number; total: number }) => void>;

export function stepsOf<Name extends string>(
  steps: readonly Name[],
  { onProgress, signal }: Watched,
): Begin<Name> {
  return async (step) => {
    const report = (share: number): void =>
      onProgress?.({ step, done: steps.indexOf(step) + share, total: steps.length });
    report(0);
    await giveWay(signal);
    return ({ done, total }) => {
      if (done > 0 && done < total) report(done / total);
    };
  };
}
