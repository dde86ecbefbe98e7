import type { Attachment, Parts } from './attachment.ts';

export function attachPictures(_: Parts): Attachment {
  return {};
}
