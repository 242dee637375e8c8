import { read } from './helper';
import { absent } from './helper';
import lost from './nowhere';
import late from 'late';
import stolen from 'thief';

export namespace builtin {
  'use hira';
  export const outputs = read();
}
export namespace missingExport {
  'use hira';
  export const outputs = absent;
}
export namespace missingFile {
  'use hira';
  export const outputs = lost;
}
export namespace required {
  'use hira';
  export const outputs = late();
}
export namespace projectFile {
  'use hira';
  export const outputs = stolen;
}
