const { config } = await import('./a.js');
const b = await import('./b.js');
console.log(config, b.config, b.outputs);
import('./c.js').then((c) => new c.Input());
console.log((await import('./c.js')).outputs);
