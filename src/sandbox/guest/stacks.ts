/** The most that QuickJS collects. */
const FRAMES = 64;

function headerOf(error: object): string {
  try {
    return Error.prototype.toString.call(error);
  } catch {
    return 'Error';
  }
}

/** V8's format, which libraries print and parse. QuickJS's own has no line for the message. */
function formatStack(error: object, sites: NodeJS.CallSite[]): string {
  let stack = headerOf(error);
  for (const site of sites) {
    const file = site.getFileName();
    // Built-ins and the prelude have none.
    if (!file) continue;
    const name = site.getFunctionName();
    const place = `${file}:${site.getLineNumber()}:${site.getColumnNumber()}`;
    stack += name ? `\n    at ${name} (${place})` : `\n    at ${place}`;
  }
  return stack;
}

/**
 * Fixes the format and depth of stack traces. A hook of a module's own would be handed its neighbours'
 * functions, so assignments do nothing: zod, ajv and depd make them, and must not fail.
 */
export function tameStacks(): void {
  Error.stackTraceLimit = FRAMES;
  Error.prepareStackTrace = formatStack;
  Object.defineProperties(Error, {
    stackTraceLimit: { get: () => FRAMES, set() {} },
    prepareStackTrace: { get: () => undefined, set() {} },
  });
}
