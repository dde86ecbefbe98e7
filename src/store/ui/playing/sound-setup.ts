import { SOUND_GUIDE } from '../../../backend/sound-guide.ts';
import { fixedSource, type LineItem, type Source } from '../../../model/items.ts';

/** The lines that give the visualiser a source. */
export function soundSetupSource(): Source {
  const lines = SOUND_GUIDE.split('\n').map(
    (line, row): LineItem => ({
      kind: 'line',
      key: String(row),
      label: line.replace(/^# /, ''),
      heading: line.startsWith('#'),
    }),
  );
  return fixedSource('visualiser', 'The visualiser needs a source of sound', lines);
}
