export { read } from 'reader';
