import { type FileEdit, sameValues, type TagChange } from '../../model/tags/edit.ts';
import { baseName } from '../../model/track.ts';
import type { Song } from '../../mpd/index.ts';
import { count } from '../../text/wording.ts';

/** What is worth a warning about files that were written, counted by song. */
export class Notes {
  readonly #files = new Map<string, Set<string>>();

  get texts(): string[] {
    return [...this.#files].map(([text, files]) => `${text} (${count(files.size, 'song')})`);
  }

  add(text: string, file: string): void {
    this.#files.set(text, (this.#files.get(text) ?? new Set<string>()).add(file));
  }

  /** MPD reads one value of a tag in an M4A, and one genre in ID3v2.3. */
  compareWithSong({ file, changes }: FileEdit, song: Song): void {
    for (const { tag, to } of changes)
      if (to.values.length > 1 && sameValues(song.tags[tag], to.values.slice(0, 1)))
        this.add(`MPD shows only the first ${tag}`, file);
  }

  /** A sheet's own tags come before those of its audio file. */
  compareWithSheet({ file, changes }: FileEdit, song: Song, sheet: string, tracks: readonly Song[]): void {
    const isHidden = ({ tag }: TagChange): boolean =>
      tracks.some(
        (track) => track.file === file && track.tags[tag] && !sameValues(track.tags[tag], song.tags[tag]),
      );
    const name = sheet === file ? 'the embedded cue sheet' : baseName(sheet);
    for (const { tag } of changes.filter(isHidden)) this.add(`MPD shows the ${tag} that ${name} gives`, file);
  }
}
