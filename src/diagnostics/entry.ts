/** One kind of problem. `{name}` in `message` and `remedy` stands for a parameter. */
export interface Entry {
  /** When it is reported, for the error reference. */
  when: string;
  message: string;
  remedy: string;
  /** @default 'error' */
  severity?: 'warning';
}
