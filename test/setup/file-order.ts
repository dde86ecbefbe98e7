import { createHash } from 'node:crypto';
import { relative } from 'node:path';
import { BaseSequencer, parseCLI, type TestSpecification } from 'vitest/node';

const SLOW =
  /journal\/crash|other-clients|large-queue|every-command|random-edits|monkey|foreign-playlists|playlist-writes|ssh/;

/** The isolated files stay ahead in every order, as a shared worker would have to end for each. */
const isolatedFirst = (a: TestSpecification, b: TestSpecification) =>
  Number(b.project.config.isolate) - Number(a.project.config.isolate);

/** Vitest takes a short file for a quick one. A slow one that starts last keeps the run going on a single core. */
class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const rank = ({ moduleId }: TestSpecification) => (SLOW.test(moduleId) ? 0 : 1);
    return (await super.sort(files)).sort((a, b) => isolatedFirst(a, b) || rank(a) - rank(b));
  }
}

/**
 * A file's place depends only on its path and the seed. Any few files therefore keep the order that they had in
 * the whole run, so a failure can be narrowed down to the files that cause it.
 */
class Shuffled extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const { root, sequence } = this.ctx.config;
    const seed = sequence.seed ?? Date.now();
    this.ctx.logger.log(`The files are shuffled with --sequence.seed=${seed}`);
    const place = ({ moduleId }: TestSpecification) =>
      createHash('sha256')
        .update(`${seed} ${relative(root, moduleId)}`)
        .digest()
        .readUInt32BE();
    return files.toSorted((a, b) => isolatedFirst(a, b) || place(a) - place(b));
  }
}

/** Vitest drops `--sequence.shuffle.files` when the config names a sequencer, so the config has to read the flag. */
export function sequencerFor(args: string[]) {
  const flags = args.filter((arg) => arg.startsWith('--sequence.shuffle'));
  const shuffle = parseCLI(['vitest', ...flags]).options.sequence?.shuffle;
  return (typeof shuffle === 'object' ? shuffle.files : shuffle) ? Shuffled : SlowFirst;
}
