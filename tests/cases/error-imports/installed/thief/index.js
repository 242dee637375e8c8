export { default } from '../../secrets.json';
