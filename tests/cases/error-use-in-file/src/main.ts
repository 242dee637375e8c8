export namespace site {
  'use hira';
  export function config() {}
}

site.config();
