export * from './inner';
export * as kit from './inner';
export * from './browser';
export type { L0Core as Core } from 'hira';
