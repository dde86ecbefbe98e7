import { whole } from '../arguments.ts';
import { action, type Command, query } from '../command.ts';
import { withStep } from '../connection-setup.ts';
import { values } from '../readers.ts';
import type { TagInput, TagName } from '../tags.ts';

const tagNames = values<TagName>('tagtype');
const featureNames = values('feature');

function switching(
  name: 'tagtypes' | 'protocol',
  verb: string,
  names: readonly string[],
  since: string,
): Command<void> {
  const steps = name === 'tagtypes' ? 'tagTypes' : 'features';
  const isRelative = verb === 'enable' || verb === 'disable';
  return action(name, [verb, names].flat(), {
    since,
    remember(setup, command): void {
      setup[steps] = withStep(isRelative ? setup[steps] : [], command);
    },
  });
}

/** These commands change one connection only, so the client repeats them on each new one. */
export const settingCommands = {
  /** Logs in. The rights of this password replace those held before. It travels in clear. */
  password: (password: string): Command<void> =>
    action('password', [password], {
      remember(setup, command): void {
        setup.password = command;
      },
    }),
  /** The largest picture chunk that MPD sends. */
  binaryLimit: (bytes: number): Command<void> =>
    action('binarylimit', [whole('The binary limit', bytes)], {
      since: '0.22.4',
      remember(setup, command): void {
        setup.binaryLimit = command;
      },
    }),

  /** The tags that song records carry. */
  tagTypes: (): Command<TagName[]> => query('tagtypes', [], tagNames),
  tagTypesAvailable: (): Command<TagName[]> => query('tagtypes', ['available'], tagNames, { since: '0.24' }),
  tagTypesEnable: (tags: readonly TagInput[]): Command<void> => switching('tagtypes', 'enable', tags, '0.21'),
  tagTypesDisable: (tags: readonly TagInput[]): Command<void> =>
    switching('tagtypes', 'disable', tags, '0.21'),
  tagTypesReset: (tags: readonly TagInput[]): Command<void> => switching('tagtypes', 'reset', tags, '0.24'),
  tagTypesClear: (): Command<void> => switching('tagtypes', 'clear', [], '0.21'),
  tagTypesAll: (): Command<void> => switching('tagtypes', 'all', [], '0.21'),

  /** The protocol features that are on. */
  protocol: (): Command<string[]> => query('protocol', [], featureNames, { since: '0.24' }),
  protocolAvailable: (): Command<string[]> =>
    query('protocol', ['available'], featureNames, { since: '0.24' }),
  protocolEnable: (features: readonly string[]): Command<void> =>
    switching('protocol', 'enable', features, '0.24'),
  protocolDisable: (features: readonly string[]): Command<void> =>
    switching('protocol', 'disable', features, '0.24'),
  protocolClear: (): Command<void> => switching('protocol', 'clear', [], '0.24'),
  protocolAll: (): Command<void> => switching('protocol', 'all', [], '0.24'),
};
