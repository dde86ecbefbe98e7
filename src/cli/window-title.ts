import { nameOf } from '../store/track.ts';
import { adaptFrame } from '../terminal/adapt.ts';
import { clean } from '../text/clean.ts';
import type { Attachment, Parts } from './attachment.ts';

export function attachWindowTitle({ terminal, context }: Parts): Attachment {
  // The Linux console would print the sequence.
  const hasTitle = context.host.env.TERM !== 'linux';
  return {
    afterFrame({ state: { current, status }, settings, capabilities }): void {
      const song = current && status?.state !== 'stop' ? [nameOf(current)] : [];
      const title = adaptFrame(clean([...song, 'tacet'].filter(Boolean).join(' - ')), capabilities);
      terminal.setTitle(hasTitle && settings.title ? title : undefined);
    },
  };
}
