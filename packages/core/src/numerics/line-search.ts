/**
 * A backtracking line search. Tries lengths from `longest`, each `shrink` times shorter than the
 * last, and returns the first result that `attempt` accepts. Null once they reach `shortest`.
 * @internal
 */
export function backtrack<Result>(
  attempt: (length: number) => Result | null,
  { longest = 1, shortest = 1e-9, shrink = 2 } = {},
): Result | null {
  for (let length = longest; length > shortest; length /= shrink) {
    const result = attempt(length);
    if (result !== null) return result;
  }
  return null;
}
