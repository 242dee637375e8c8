var hasFs = true
try { require('fs') } catch (error) { hasFs = error.code }
global.Legacy = 'through a global'
module.exports = {
  mode: process.env.NODE_ENV,
  hasFs,
  version: require('./package.json').version,
  twice: require('./lib').twice,
  viaGlobal: typeof window === 'undefined' && Legacy,
}
