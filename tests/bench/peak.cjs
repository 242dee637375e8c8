const { writeFileSync } = require('node:fs');

// Preloaded into every timed build, to note its peak resident memory in kilobytes.
if (require('node:worker_threads').isMainThread) {
  process.on('exit', () => writeFileSync('peak.txt', String(process.resourceUsage().maxRSS)));
}
