import { shuffled } from '../../store/queue/orders.ts';
import { count } from '../../text/count.ts';
import { type Command, type Done, keys } from '../command.ts';

export const queueCommands: Command[] = [
  {
    name: 'playing',
    description: 'Go to the playing song',
    topic: 'Queue',
    keys: keys('o'),
    needs: ['queue'],
    run({ session: { store, queue } }): Done {
      if (!queue.showCurrent()) throw new Error('Nothing is playing');
      store.setState({ screen: 'queue', overlay: undefined });
    },
  },
  {
    name: 'clear',
    description: 'Remove every song',
    topic: 'Queue',
    keys: keys('D'),
    keysOn: 'queue',
    needs: ['queue'],
    run({ session: { queue } }): Done {
      void queue.edit({
        label: `cleared ${count(queue.rows.length, 'song')}`,
        changes: [{ type: 'remove', entries: queue.rows }],
      });
    },
  },
  {
    name: 'shuffle',
    description: 'Shuffle the songs',
    topic: 'Queue',
    keys: keys('Z'),
    keysOn: 'queue',
    needs: ['queue'],
    run({ session: { queue } }): Done {
      void queue.edit({
        label: `shuffled ${count(queue.rows.length, 'song')}`,
        changes: [{ type: 'order', entries: shuffled(queue.rows) }],
      });
    },
  },
];
