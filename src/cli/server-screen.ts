import type { Attachment, Parts } from './attachment.ts';

export function attachServerScreen(_: Parts): Attachment {
  return {};
}
