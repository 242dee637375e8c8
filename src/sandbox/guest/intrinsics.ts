const { getPrototypeOf } = Object;

/** The built-in objects that no chain of properties leads to from the global object. */
export function hiddenIntrinsics(): unknown[] {
  const iterators = Reflect.get(globalThis, 'Iterator');
  const samples = [
    function* () {},
    async function () {},
    async function* () {},
    [].values(),
    ''[Symbol.iterator](),
    new Map().values(),
    new Set().values(),
    ''.matchAll(/(?:)/g),
    iterators.from([]).map(Boolean),
    iterators.from({ next() {} }),
    iterators.concat(),
    iterators.zip([]),
    iterators.zipKeyed({}),
  ];
  return samples.map(getPrototypeOf);
}
