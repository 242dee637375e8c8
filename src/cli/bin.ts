#!/usr/bin/env node
import { main } from './main.ts';
import { Terminal } from './terminal.ts';

// A reader that has seen enough, such as `head`, is no error.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

process.exitCode = await main(process.argv.slice(2), new Terminal(process));

// A plugin in the Vite config may have left a timer or a watcher running.
process.stdout.write('', () => process.stderr.write('', () => process.exit()));
