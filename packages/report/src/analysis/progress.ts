export interface AnalysisProgress {
  /** What is about to be done, in words. */
  readonly step: string;
  /** The number of steps before it. */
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

/** Makes the function that reports the start of each of these steps. */
export function stepsOf<Name extends string>(
  steps: readonly Name[],
  { onProgress, signal }: Watched,
): (step: Name) => Promise<void> {
  return (step) => {
    onProgress?.({ step, done: steps.indexOf(step), total: steps.length });
    return giveWay(signal);
  };
}
