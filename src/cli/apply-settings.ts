import type { Attachment, Parts } from './attachment.ts';

export function attachSettings(_: Parts): Attachment {
  return {};
}
