import { text } from '../tools/writer';
console.log(text);
