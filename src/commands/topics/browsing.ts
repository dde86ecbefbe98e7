import { scan } from '../../backend/storage.ts';
import { describeLevels, type Hierarchy } from '../../model/hierarchy.ts';
import { fixedSource, type LineItem, songsIn } from '../../model/items.ts';
import { directoryOf } from '../../model/track.ts';
import type { Done, Reply } from '../../model/write-result.ts';
import { cursorItem, withCursorOn } from '../../store/ui/list.ts';
import type { State } from '../../store/ui/state.ts';
import { type Command, type Context, keys } from '../command.ts';
import { cursorSubject } from '../cursor-subject.ts';
import { oneOf } from '../values.ts';
import { lacking, requireFeature } from './server/server.ts';

function browseBy({ libraryView, actions }: Context, hierarchy: Hierarchy): void {
  libraryView.use(hierarchy);
  actions.showScreen('library');
}

function pickHierarchy(context: Context): void {
  const { libraryView, actions } = context;
  const items = libraryView.hierarchies.map(
    (hierarchy): LineItem => ({
      kind: 'line',
      key: hierarchy.name,
      label: hierarchy.name,
      detail: describeLevels(hierarchy),
      choose: () => browseBy(context, hierarchy),
    }),
  );
  actions.showOverlay(fixedSource('browse', 'Browse the Library by', items), items);
  actions.updateActive((list) => withCursorOn(list, libraryView.current.name));
}

function hierarchyNames(context: Context): string[] {
  return context.libraryView.hierarchies.map(({ name }) => name);
}

async function completeFolder(context: Context, typed: string): Promise<string[]> {
  const { directories } = await context.backend.mpd.with({ tags: [] }).lsInfo(directoryOf(typed));
  return directories.map(({ path }) => `${path}/`);
}

/** On Files, the folder under the cursor, else the one that the cursor is in. Elsewhere the root. */
function folderAtCursor({ focus, browsers: { files } }: State): string {
  const trail = focus === 'files' && files ? files.columns.slice(0, files.depth + 1).map(cursorItem) : [];
  const folder = trail.findLast((item) => item?.kind === 'group' && item.type === 'folder');
  return (folder?.kind === 'group' && folder.path) || '';
}

function scanCommand(name: 'update' | 'rescan', description: string, key: string, doing: string): Command {
  const start = async (context: Context, [typed]: readonly string[], wait: boolean): Promise<Reply> => {
    requireFeature(context, 'scans');
    const path = typed?.replace(/\/+$/, '') ?? folderAtCursor(context.store.getState());
    await scan(context.backend, path, { kind: name, wait });
    return `${doing} ${path ? `"${path}"` : 'the whole library'}`;
  };
  return {
    name,
    description,
    topic: 'Library',
    args: [{ name: 'PATH', optional: true, takes: 'rest', complete: completeFolder }],
    keys: keys(key),
    needs: ['server'],
    shell: {
      description: description.replace(/;.*/, ''),
      options: [{ name: 'wait', description: 'Return when the scan has finished' }],
      run: (context, args) => start(context, args, context.options.wait === true),
    },
    unavailable: lacking('scans'),
    run: (context, args) => start(context, args, false),
  };
}

export const browsingCommands: Command[] = [
  {
    name: 'browse',
    description: 'Browse by artist, genre, composer, year or recent',
    topic: 'Library',
    args: [{ name: 'BY', optional: true, complete: hierarchyNames }],
    keys: keys('B'),
    keysOn: 'library',
    run(context, [typed]): Done {
      const name = typed && oneOf(typed, hierarchyNames(context));
      const hierarchy = context.libraryView.hierarchies.find((candidate) => candidate.name === name);
      if (hierarchy) browseBy(context, hierarchy);
      else pickHierarchy(context);
    },
  },
  {
    name: 'locate',
    description: 'Show the song in the Library',
    topic: 'Library',
    keys: keys('g l'),
    needs: ['server', 'selection'],
    run(context): Done {
      const subject = cursorSubject(context);
      if (subject.kind === 'song') return context.libraryView.locate(subject.track);
      if (subject.type !== 'album') throw new Error('Put the cursor on a song or an album to locate it');
      return songsIn([subject]).then(([first]) => first && context.libraryView.locate(first.track));
    },
  },
  scanCommand('update', 'Scan for changed files; on Files, in the folder', 'g u', 'Updating'),
  scanCommand('rescan', 'Like update, but read unchanged files too', 'g U', 'Rescanning'),
];
