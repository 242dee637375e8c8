import { hash } from 'node:crypto';

/** 132 bits of SHA-256, safe in a file name. */
export function digest(content: string | Uint8Array): string {
  return hash('sha256', content, 'base64url').slice(0, 22);
}
