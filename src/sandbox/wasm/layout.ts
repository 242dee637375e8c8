/** The import namespace that the crate declares. */
export const ENGINE_NAME = 'hira-engine';

/** The namespace of the host functions. */
export const HOST_NAME = 'hira';

/** The stack comes first in the engine's memory. engine/build.sh sets its size. */
export const STACK_BYTES = 8_388_608;

export const PAGE_BYTES = 65_536;
