import { helpSource } from '../commands/help.ts';
import { DEFAULT_SETTINGS, type Settings } from '../config/settings.ts';
import { showOverlay } from '../store/panes.ts';
import type { Session } from '../store/session.ts';
import { checkHierarchy, type Hierarchy, type Level } from '../store/sources/hierarchy.ts';
import { findTag, KEPT_TAGS } from '../store/track.ts';
import { didYouMean } from '../text/similar.ts';
import type { Attachment, Parts } from './attachment.ts';
import { runHooks } from './hooks.ts';

function toLevel(word: string): Level {
  const name = word.toLowerCase().replace(/[-_ ]/g, '');
  if (name === 'album' || name === 'recent' || name === 'year') return name;
  const tag = findTag(name);
  if (tag) return tag;
  throw new Error(
    `"${word}" is not a tag${didYouMean(word, ['year', ...KEPT_TAGS.map((each) => each.toLowerCase())])}`,
  );
}

/** Throws if the levels make no sense. */
export function toHierarchy(name: string, levels: readonly string[]): Hierarchy {
  const hierarchy = { name, levels: levels.map(toLevel) };
  checkHierarchy(hierarchy);
  return hierarchy;
}

/** The Library keeps its place unless the way that it is browsed has changed. */
function applyLibrary({ browsers }: Session, settings: Settings, before: Settings): void {
  if (JSON.stringify(settings.hierarchies) !== JSON.stringify(before.hierarchies)) {
    browsers.forgetDefined();
    for (const [name, levels] of Object.entries(settings.hierarchies))
      browsers.define(toHierarchy(name, levels));
  }
  const named = (name: string): Hierarchy | undefined =>
    browsers.hierarchies.find((each) => each.name === name);
  const wanted =
    (settings.browse === before.browse && named(browsers.current.name)) || named(settings.browse);
  if (wanted) browsers.use(wanted);
}

export function attachSettings({ context }: Parts): Attachment {
  const { session, host } = context;
  let applied = DEFAULT_SETTINGS;
  return {
    configure(settings): void {
      applyLibrary(session, settings, applied);
      applied = settings;
      if (session.store.getState().overlay?.source.id === 'help')
        showOverlay(session.store, helpSource(context.table, context.keymap));
    },
    close: runHooks(session.store, host.env, () => applied.hooks),
  };
}
