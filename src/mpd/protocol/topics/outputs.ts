import { whole } from '../arguments.ts';
import { action, type Command, query } from '../command.ts';
import { records, toAssignment, values, valuesOf, withoutAbsent } from '../readers.ts';

export interface Output {
  id: number;
  name: string;
  /** `dummy` for an output that has moved to another partition. */
  plugin?: string;
  enabled: boolean;
  attributes: Record<string, string>;
}

const outputs = records(
  ['outputid'],
  (fields, all): Output =>
    withoutAbsent({
      id: Number(fields.get('outputid')),
      name: fields.get('outputname') ?? '',
      plugin: fields.get('plugin'),
      enabled: fields.get('outputenabled') === '1',
      attributes: Object.fromEntries(valuesOf(all, 'attribute').map(toAssignment)),
    }),
);

function outputArg(id: number): number {
  return whole('An output id', id);
}

export const outputCommands = {
  outputs: (): Command<Output[]> => query('outputs', [], outputs),
  enableOutput: (id: number): Command<void> => action('enableoutput', [outputArg(id)]),
  disableOutput: (id: number): Command<void> => action('disableoutput', [outputArg(id)]),
  toggleOutput: (id: number): Command<void> => action('toggleoutput', [outputArg(id)]),
  outputSet: (id: number, attribute: string, value: string): Command<void> =>
    action('outputset', [outputArg(id), attribute, value], { since: '0.21' }),

  /** Moves this client to a partition, on this connection and on later ones. */
  partition: (name: string): Command<void> =>
    action('partition', [name], {
      since: '0.21',
      remember(setup, command): void {
        setup.partition = command;
      },
    }),
  listPartitions: (): Command<string[]> =>
    query('listpartitions', [], values('partition'), { since: '0.21' }),
  newPartition: (name: string): Command<void> => action('newpartition', [name], { since: '0.21' }),
  delPartition: (name: string): Command<void> => action('delpartition', [name], { since: '0.22' }),
  /** Moves an output to this client's partition. */
  moveOutput: (name: string): Command<void> => action('moveoutput', [name], { since: '0.22' }),
};
