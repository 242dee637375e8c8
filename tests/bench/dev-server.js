// The server that dev.js measures.
import { createServer } from 'vite';

const [root, kind] = process.argv.slice(2);
const server = await createServer({
  root,
  configFile: false,
  logLevel: 'error',
  plugins: kind === 'hira' ? [(await import('../../dist/vite.js')).default()] : [],
  server: { host: '127.0.0.1', port: 0 },
});
await server.listen();
process.send(server.resolvedUrls.local[0]);
process.on('message', () => {
  globalThis.gc();
  process.send(process.memoryUsage.rss());
});
process.on('disconnect', () => process.exit());
