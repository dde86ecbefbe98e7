import type { Theme } from '../../config/theme.ts';
import { isOnline } from '../../store/session/connection.ts';
import { Lazy } from '../../system/lazy.ts';
import type { Attachment, AttachmentContext } from './attachment.ts';

/** Under the theme `cover`, tells `recolor` the styles that the playing song's cover gives. */
export function attachCoverTheme(
  { context }: AttachmentContext,
  recolor: (styles: Partial<Theme> | undefined) => void,
): Attachment {
  const { store, backend, tasks, changes } = context;
  /** Absent while the theme is another, or cannot be shown. */
  let depth: '256' | 'true' | undefined;
  let musicFolder: string | undefined;
  let song: string | undefined;
  const finder = new Lazy(
    async () => new (await import('../../media/covers/color-finder.ts')).ColorFinder(backend),
  );

  const load = tasks.coalesced(async () => {
    const loaded = await finder.get();
    const file = song;
    if (!depth || !file) return;

    const styles = await loaded.stylesFor(file, depth).catch(() => undefined);
    if (file === song) recolor(styles);
  });
  const show = (file: string | undefined): void => {
    song = file;
    if (song) void load();
    else recolor(undefined);
  };
  const playing = (): string | undefined => {
    const state = store.getState();
    // The colours outlast a lost connection.
    return depth && (isOnline(state) ? state.current?.file : song);
  };
  const unsubscribe = store.subscribe(() => playing() !== song && show(playing()));
  changes.watch(['database'], () => {
    finder.value?.forget();
    if (song) void load();
  });

  return {
    configure({ themeChoice, lean, musicDirectory }, { colors }): void {
      const isOn = themeChoice.name === 'cover' && !lean;
      depth = isOn && (colors === '256' || colors === 'true') ? colors : undefined;
      if (musicFolder !== musicDirectory) finder.value?.forget();
      musicFolder = musicDirectory;
      show(playing());
    },
    close(): void {
      [depth, song] = [undefined, undefined];
      unsubscribe();
      finder.value?.close();
    },
  };
}
