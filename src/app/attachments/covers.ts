import type { CoverLoader } from '../../media/covers/cover-loader.ts';
import { coverSlot, suggestionRows } from '../../store/ui/layout/placement.ts';
import { coverIn } from '../../store/ui/pictures.ts';
import { Lazy } from '../../system/lazy.ts';
import type { Preference } from '../../terminal/pictures/format.ts';
import type { Attachment, AttachmentContext } from './attachment.ts';

/** What finds and decodes covers is loaded when the first one is wanted. */
export function attachCovers({ terminal, context }: AttachmentContext): Attachment {
  const { store, actions, tasks } = context;
  /** Absent while covers are off. */
  let wanted: Preference | undefined;
  let musicFolder: string | undefined;
  const loader: Lazy<CoverLoader> = new Lazy(async () => {
    const { CoverLoader } = await import('../../media/covers/cover-loader.ts');
    return new CoverLoader(context, terminal, context.host.env, () => void load());
  });

  const load = tasks.coalesced(async () => {
    const loaded = await loader.get();
    if (wanted) await loaded.load(wanted);
  });
  const loadIfWanted = (): void => {
    const state = store.getState();
    const slot = state.connection.phase === 'up' && coverSlot(state);
    if (slot && wanted && !loader.value?.holds(slot, wanted)) void load();
  };
  const unsubscribe = store.subscribe(loadIfWanted);

  return {
    configure(settings, capabilities): void {
      const able = capabilities.colors !== 'none' && capabilities.characters === 'unicode' && !settings.lean;
      const protocol = settings.covers;
      wanted = able && protocol !== 'off' ? { protocol, indexed: capabilities.colors === '256' } : undefined;
      if (musicFolder !== settings.musicDirectory) loader.value?.forget();
      musicFolder = settings.musicDirectory;
      actions.allowCovers(wanted !== undefined);
    },
    afterFrame(state): void {
      const slot = coverSlot(state);
      const graphic = slot && coverIn(state, slot) && loader.value?.graphic;
      terminal.place(graphic && suggestionRows(state) === 0 ? { ...slot, graphic } : undefined);
    },
    close(): void {
      wanted = undefined;
      unsubscribe();
      loader.ifUsed((loaded) => loaded.close());
      terminal.place(undefined);
    },
  };
}
