import './BUILD_TIME';

export const registry: string[] = [];
function register(name: string) {
  registry.push(name);
  return name;
}
register('plain');
export const unused = register('declared');
register(globalThis.fromSetup);
