import { fromCycle, check } from '#half'
export let count = 0
export function increment() { return ++count }
export function hoisted() { return 'hoisted' }
export const thisIsUnset = () => {
  const before = 1
  check()
  return before && check()
}
export { fromCycle as cycle }
