import { nameOf } from '../../model/track.ts';
import { adaptFrame } from '../../terminal/adapt.ts';
import type { Capabilities } from '../../terminal/capabilities.ts';
import { clean } from '../../text/clean.ts';
import type { Attachment, AttachmentContext } from './attachment.ts';

export function attachWindowTitle({ terminal, context }: AttachmentContext): Attachment {
  // The Linux console would print the sequence.
  const hasTitle = context.host.env.TERM !== 'linux';
  let shown: Capabilities | undefined;
  return {
    configure(settings, capabilities): void {
      shown = hasTitle && settings.title ? capabilities : undefined;
    },
    afterFrame({ current, status }): void {
      const song = current && status?.state !== 'stop' ? [nameOf(current)] : [];
      terminal.setTitle(shown && adaptFrame(clean([...song, 'tacet'].filter(Boolean).join(' - ')), shown));
    },
  };
}
