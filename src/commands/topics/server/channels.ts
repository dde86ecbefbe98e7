import { isAck } from '../../../backend/errors.ts';
import { AckCode } from '../../../mpd/index.ts';
import type { Argument, ShellOnlyCommand } from '../../command.ts';
import { listen } from '../../shell/following.ts';

const CHANNEL: Argument = { name: 'CHANNEL', complete: (context) => context.backend.mpd.channels() };

export const channelCommands: ShellOnlyCommand[] = [
  {
    name: 'send',
    description: 'Send a message to the clients on a channel',
    topic: 'General',
    args: [CHANNEL, { name: 'MESSAGE', takes: 'rest' }],
    shell: {
      run: (context, [channel = '', message = '']) =>
        context.backend.mpd.sendMessage(channel, message).catch((error) => {
          throw isAck(error, AckCode.NotFound) ? new Error(`Nobody listens on "${channel}"`) : error;
        }),
    },
  },
  {
    name: 'listen',
    description: 'Print the messages on channels as they come',
    topic: 'General',
    args: [{ ...CHANNEL, takes: 'many' }],
    shell: {
      fields: ['channel', 'message'],
      lasting: true,
      run: listen,
    },
  },
];
