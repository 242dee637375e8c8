import { exit } from 'node:process';
export const cli = () => exit(1);
