import { lyricsSettings } from '../app/attachments/lyrics.ts';
import { loadConfig } from '../app/settings/load-config.ts';
import type { ShellContext } from '../commands/command.ts';
import { namedSong } from '../commands/topics/shell/named-song.ts';
import { guessNote } from '../formats/encodings/encodings.ts';
import { findLyrics } from '../media/lyrics/find-lyrics.ts';
import { nameOf, toTrack } from '../model/track.ts';

export async function printLyrics(context: ShellContext, uri: string | undefined): Promise<void> {
  const { backend, env, options, warn, printList } = context;
  const { settings } = await loadConfig(
    typeof options.config === 'string' ? { config: options.config } : {},
    env,
  );
  const song = await namedSong(backend, uri);
  const track = toTrack(song);
  const { lines, guessed, absence } = await findLyrics(backend, track, lyricsSettings(settings, env), song);
  if (absence === 'instrumental') throw new Error(`"${nameOf(track)}" is an instrumental, says LRCLIB`);
  if (lines.length === 0) throw new Error(`There are no lyrics for "${nameOf(track)}"`);
  if (guessed) warn(guessNote(guessed));
  await printList(lines, ({ at, text }) => ({ json: { at: at ?? null, text }, text }));
}
