import { renamed, site } from './barrel';

const typeOnly: renamed.Input | undefined = undefined;
console.log(new renamed.Input(), site.outputs, typeOnly);
