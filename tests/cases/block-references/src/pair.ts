export namespace x { 'use hira'; export const outputs = 8; }
export namespace y { 'use hira'; export const outputs = 9; }
