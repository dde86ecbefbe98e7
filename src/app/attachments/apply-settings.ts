import { helpSource } from '../../commands/help.ts';
import { DEFAULT_SETTINGS, type Settings } from '../../config/settings.ts';
import type { Hierarchy } from '../../model/hierarchy.ts';
import { toHierarchy } from '../../model/hierarchy.ts';
import { planFor } from '../../model/layout/screens.ts';
import type { LibraryView } from '../../store/ui/views/library.ts';
import type { Attachment, AttachmentContext } from './attachment.ts';

/** The Library keeps its place unless the way that it is browsed has changed. */
function applyLibrary(library: LibraryView, settings: Settings, before: Settings): void {
  if (JSON.stringify(settings.hierarchies) !== JSON.stringify(before.hierarchies)) {
    library.forgetDefined();
    for (const [name, levels] of Object.entries(settings.hierarchies))
      library.define(toHierarchy(name, levels));
  }
  const named = (name: string): Hierarchy | undefined =>
    library.hierarchies.find((each) => each.name === name);
  const wanted = (settings.browse === before.browse && named(library.current.name)) || named(settings.browse);
  if (wanted) library.use(wanted);
}

export function attachSettings({ context }: AttachmentContext): Attachment {
  const { store, actions, libraryView, smartPlaylists, tasks } = context;
  let applied = DEFAULT_SETTINGS;
  return {
    configure(settings): void {
      applyLibrary(libraryView, settings, applied);
      if (JSON.stringify(settings.layouts) !== JSON.stringify(applied.layouts))
        actions.setPlans(
          new Map(Object.entries(settings.layouts).map(([screen, line]) => [screen, planFor(screen, line)])),
        );
      if (settings.albumHeaders !== applied.albumHeaders) actions.setAlbumHeaders(settings.albumHeaders);
      if (JSON.stringify(settings.smart) !== JSON.stringify(applied.smart))
        void tasks.add(smartPlaylists.announce());
      applied = settings;
      if (store.getState().overlay?.source.id === 'help')
        actions.showOverlay(helpSource(context.table, context.keymap));
    },
  };
}
