import * as site from './site';
import { outputs } from './plain.js';
console.log(site.outputs, outputs);
