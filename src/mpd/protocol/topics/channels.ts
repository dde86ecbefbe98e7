import { action, type Command, query } from '../command.ts';
import { records, values } from '../readers.ts';

export interface Message {
  channel: string;
  message: string;
}

const messages = records(['channel'], (fields) => ({
  channel: fields.get('channel') ?? '',
  message: fields.get('message') ?? '',
}));

export const channelCommands = {
  subscribe: (channel: string): Command<void> =>
    action('subscribe', [channel], {
      remember: (setup, command) => setup.subscriptions.set(channel, command),
    }),
  unsubscribe: (channel: string): Command<void> =>
    action('unsubscribe', [channel], { remember: (setup) => setup.subscriptions.delete(channel) }),
  channels: (): Command<string[]> => query('channels', [], values('channel')),
  readMessages: (): Command<Message[]> => query('readmessages', [], messages, { route: 'main' }),
  sendMessage: (channel: string, text: string): Command<void> => action('sendmessage', [channel, text]),
};
