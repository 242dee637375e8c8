import { Arguments } from './arguments.ts';
import type { Capability } from './capability.ts';

/** One parameter of a function. */
export interface ParamInfo {
  name: string;
  /** The type as it is written, or `undefined` if none is. */
  type: string | undefined;
  /** Whether it has a `?` or a default value. */
  optional: boolean;
  rest: boolean;
}

/** The signature of a function. It never holds a body or a default value. */
export interface FunctionInfo {
  name: string;
  isAsync: boolean;
  isExported: boolean;
  params: ParamInfo[];
  /** The type as it is written, or `undefined` if none is. */
  returnType: string | undefined;
}

/**
 * Reads the signatures of the functions in the user's top-level module.
 *
 * @example
 * export const CAPABILITY_PARAMS = { CODE_READ: ['fn:handler', 'fn:on*'] };
 */
export interface L0CodeReader {
  /**
   * The function with this name, or `undefined` if the module has none.
   *
   * @example
   * if (!code.getFn('handler')?.isAsync) core.compilerError('Add an async function named handler');
   */
  getFn(name: string): FunctionInfo | undefined;

  /**
   * The functions that this module's grants cover, in source order.
   *
   * @example
   * const routes = code.listFns().filter((fn) => fn.isExported).map((fn) => `/${fn.name}`);
   */
  listFns(): FunctionInfo[];
}

export const codeReader: object = {
  key: 'CODE_READ',
  methods: {
    getFn(call, given) {
      const name = new Arguments(call, 'getFn').name('name', given);
      call.require(`fn:${name}`);
      return call.job.subject.functions.find((fn) => fn.name === name);
    },
    listFns: (call) => call.job.subject.functions.filter((fn) => call.permits(`fn:${fn.name}`)),
  },
} satisfies Capability;
