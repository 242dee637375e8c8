import type { Requests } from '../config/options.ts';

/** What one module may touch: a value must match `declared` and `allowed`, and must not match `denied`. */
export interface Grants {
  /** The module's id. */
  module: string;
  declared: Requests;
  /** Absent for a module that gets all that it declares. */
  allowed?: Requests;
  denied: Requests;
}
