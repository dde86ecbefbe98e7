import type { Settings } from '../../config/settings.ts';
import type { OpenServer } from '../../host/open-server.ts';
import type { SoundSource } from '../../media/sound/receiver.ts';
import type { Scene } from '../../media/sound/sound-painter.ts';
import { isOnline } from '../../store/session/connection.ts';
import { rectOf } from '../../store/ui/layout/body.ts';
import { Lazy } from '../../system/lazy.ts';
import type { Attachment, AttachmentContext } from './attachment.ts';

interface Choice {
  readonly sound?: Pick<SoundSource, 'source' | 'format'>;
  readonly note?: string;
}

/** The config's source belongs to some other MPD than one of our own. */
function chooseSound({ lean, visualiser }: Settings, { sound, musicDirectory, tunnel }: OpenServer): Choice {
  if (lean) return { note: 'The visualiser is off under --lean' };
  if (sound) return { sound, note: "The visualiser reads from tacet's own mpd" };
  if (musicDirectory !== undefined)
    return { note: 'This mpd has no output for the visualiser; run tacet stop-local, and start again' };
  const { source, format } = visualiser;
  if (source === undefined) return {};
  const way = tunnel && !/^udp:/i.test(source) ? ' through ssh' : '';
  return { sound: { source, format }, note: `The visualiser reads ${source}${way}` };
}

/** Tells the painter what is on screen. That is loaded when a pane of the visualiser first is. */
export function attachVisualiser({ context, server }: AttachmentContext): Attachment {
  const { store, actions, tasks, host } = context;
  let source: SoundSource | undefined;
  let hasBlocks = true;
  let scene: Scene | undefined;
  const painter = new Lazy(
    async () => new (await import('../../media/sound/sound-painter.ts')).SoundPainter(store.getState()),
  );
  const logFile = server.sound?.logFile;
  const watching =
    logFile === undefined
      ? undefined
      : import('../../media/sound/speakers.ts')
          .then(({ watchSpeakers }) => watchSpeakers(logFile, (words) => actions.complain(words)))
          // The music plays without a log to watch.
          .catch(() => undefined);

  const load = tasks.coalesced(async () => (await painter.get()).show(scene));

  return {
    configure(settings, { characters }): void {
      const { sound, note } = chooseSound(settings, server);
      const { delay } = settings.visualiser;
      source = sound && { ...sound, delay, env: host.env, tunnel: server.tunnel };
      hasBlocks = characters === 'unicode';
      actions.allowSound(source !== undefined, note);
    },
    afterFrame(state): void {
      scene = undefined;
      if (source && !state.overlay) {
        const [spectrum, waveform] = [rectOf(state, 'spectrum'), rectOf(state, 'waveform')];
        const isPlaying = isOnline(state) && state.status?.state === 'play';
        if (spectrum || waveform) scene = { source, spectrum, waveform, isPlaying, hasBlocks };
      }
      if (painter.value) painter.value.show(scene);
      else if (scene) void load();
    },
    close(): void {
      scene = undefined;
      painter.value?.show(undefined);
      void watching?.then((stop) => stop?.());
    },
  };
}
