import { suggestionLines } from '../components/prompt-line.ts';
import { layoutFor } from '../store/layout.ts';
import { coverIn, coverSlot } from '../store/playing/layout.ts';
import type { Preference } from '../terminal/pictures/format.ts';
import type { Attachment, Parts } from './attachment.ts';
import type { CoverLoader } from './cover-loader.ts';
import { attachLyrics } from './lyrics.ts';

/** Covers and lyrics. What finds and decodes them is loaded when the first one is wanted. */
export function attachPictures(parts: Parts): Attachment {
  const { terminal, context } = parts;
  const { store, tasks } = context.session;
  const lyrics = attachLyrics(parts);
  /** Absent while covers are off. */
  let wanted: Preference | undefined;
  let loader: CoverLoader | undefined;
  let closed = false;

  const load = tasks.coalesced(async () => {
    const { CoverLoader } = await import('./cover-loader.ts');
    if (closed || !wanted) return;
    loader ??= new CoverLoader(parts, () => void load());
    await loader.load(wanted);
  });
  const loadIfWanted = (): void => {
    const state = store.getState();
    const slot = state.link.phase === 'up' && coverSlot(state);
    if (slot && wanted && !loader?.holds(slot, wanted)) void load();
  };
  const unsubscribe = store.subscribe(loadIfWanted);

  return {
    configure(settings, capabilities): void {
      const able = capabilities.colors !== 'none' && capabilities.characters === 'unicode' && !settings.lean;
      const protocol = settings.covers;
      wanted = able && protocol !== 'off' ? { protocol, indexed: capabilities.colors === '256' } : undefined;
      store.setState({ showsCovers: wanted !== undefined });
      lyrics.configure?.(settings, capabilities);
    },
    afterFrame(view): void {
      lyrics.afterFrame?.(view);
      const { state, theme } = view;
      const slot = coverSlot(state);
      const graphic = slot && coverIn(state, slot) && loader?.graphic;
      const covered =
        graphic && state.prompt && suggestionLines(theme, state.prompt, state.size.columns, 1).length > 0;
      const { listTop, heading } = layoutFor(state.size);
      terminal.place(
        graphic && !covered ? { ...slot, y: slot.y + listTop - Number(heading), graphic } : undefined,
      );
    },
    close(): void {
      closed = true;
      unsubscribe();
      lyrics.close?.();
      loader?.close();
      terminal.place(undefined);
    },
  };
}
