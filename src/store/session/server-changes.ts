import type { Subsystem } from '../../mpd/index.ts';

/** `subsystems` is undefined on a new connection or partition, when nothing read earlier can be trusted. */
type Reaction = (subsystems: readonly Subsystem[] | undefined) => void;

/** Tells each part when what it has read from the server is out of date, in the order in which they asked. */
export class ServerChanges {
  readonly #watchers: { wanted: readonly Subsystem[]; react: Reaction }[] = [];

  watch(wanted: readonly Subsystem[], react: Reaction): void {
    this.#watchers.push({ wanted, react });
  }

  announce(subsystems?: readonly Subsystem[]): void {
    for (const { wanted, react } of this.#watchers)
      if (!subsystems || wanted.some((name) => subsystems.includes(name))) react(subsystems);
  }
}
