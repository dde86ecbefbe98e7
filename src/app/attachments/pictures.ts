import type { CoverLoader } from '../../media/covers/cover-loader.ts';
import { coverSlot, suggestionRows } from '../../store/ui/layout/placement.ts';
import { coverIn } from '../../store/ui/pictures.ts';
import { Lazy } from '../../system/lazy.ts';
import type { Preference } from '../../terminal/pictures/format.ts';
import type { Attachment, AttachmentContext } from './attachment.ts';
import { attachLyrics } from './lyrics.ts';
import { attachVisualiser } from './visualiser.ts';

/** Covers, lyrics and the visualiser. What finds and decodes them is loaded when the first one is wanted. */
export function attachPictures(attached: AttachmentContext): Attachment {
  const { terminal, context, server } = attached;
  const { store, actions, tasks } = context;
  const lyrics = attachLyrics(attached);
  const visualiser = attachVisualiser(attached);
  /** Absent while covers are off. */
  let wanted: Preference | undefined;
  let musicFolder: string | undefined;
  const loader: Lazy<CoverLoader> = new Lazy(async () => {
    const { CoverLoader } = await import('../../media/covers/cover-loader.ts');
    return new CoverLoader(context, terminal, context.host.env, () => void load());
  });

  const load = tasks.coalesced(async () => {
    const loaded = await loader.get();
    if (wanted) await loaded.load(wanted, musicFolder);
  });
  const loadIfWanted = (): void => {
    const state = store.getState();
    const slot = state.connection.phase === 'up' && coverSlot(state);
    if (slot && wanted && !loader.value?.holds(slot, wanted, musicFolder)) void load();
  };
  const unsubscribe = store.subscribe(loadIfWanted);

  return {
    configure(settings, capabilities): void {
      const able = capabilities.colors !== 'none' && capabilities.characters === 'unicode' && !settings.lean;
      const protocol = settings.covers;
      wanted = able && protocol !== 'off' ? { protocol, indexed: capabilities.colors === '256' } : undefined;
      musicFolder = settings.musicDirectory ?? server.musicDirectory;
      actions.allowCovers(wanted !== undefined);
      lyrics.configure?.(settings, capabilities);
      visualiser.configure?.(settings, capabilities);
    },
    afterFrame(state): void {
      lyrics.afterFrame?.(state);
      visualiser.afterFrame?.(state);
      const slot = coverSlot(state);
      const graphic = slot && coverIn(state, slot) && loader.value?.graphic;
      terminal.place(graphic && suggestionRows(state) === 0 ? { ...slot, graphic } : undefined);
    },
    close(): void {
      wanted = undefined;
      unsubscribe();
      lyrics.close?.();
      visualiser.close?.();
      loader.ifUsed((loaded) => loaded.close());
      terminal.place(undefined);
    },
  };
}
