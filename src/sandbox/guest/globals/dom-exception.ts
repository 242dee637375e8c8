const CODES: Record<string, number> = { InvalidCharacterError: 5, DataCloneError: 25 };

/** What `atob`, `btoa` and `structuredClone` throw. It is not a global. */
class DOMException extends Error {
  declare code: number;
}

// The hardening cannot find it from the globals.
Object.freeze(Object.freeze(DOMException).prototype);

export function domException(name: 'InvalidCharacterError' | 'DataCloneError', message: string): Error {
  return Object.defineProperties(new DOMException(message), {
    name: { value: name },
    code: { value: CODES[name] },
  });
}
