import { outputs, seen } from './module.js'
console.log(outputs, seen)
