globalThis.fromSetup = 'set up';
