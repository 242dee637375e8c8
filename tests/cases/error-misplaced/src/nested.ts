export namespace outer {
  export namespace inner {
    'use hira';
    export const outputs = 1;
  }
}
