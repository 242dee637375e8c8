/** Answers a question that QuickJS cannot. An error travels inside the answer. */
export function answer(name: unknown, _args: unknown[]): unknown {
  return { error: 'TypeError', message: `Unknown question ${typeof name === 'string' ? name : ''}` };
}
