import { BaseSequencer, type TestSpecification } from 'vitest/node';

const SLOW = /large-queue|every-command|random-edits|monkey|foreign-playlists|playlist-writes|ssh/;

/** Vitest takes a short file for a quick one. A slow one that starts last keeps the run going on a single core. */
export class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    // The isolated files stay ahead, as a shared worker would have to end for each.
    const rank = ({ project, moduleId }: TestSpecification) =>
      project.config.isolate ? 0 : SLOW.test(moduleId) ? 1 : 2;
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}
