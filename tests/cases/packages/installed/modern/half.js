import { hoisted } from './index.js'
export const fromCycle = hoisted()
export function check() { return this === undefined }
