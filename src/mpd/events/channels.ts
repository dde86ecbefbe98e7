import type { Runner } from '../client/runner.ts';
import { AckCode, MpdServerError } from '../errors.ts';
import type { Message } from '../protocol/topics/channels.ts';
import type { Emitter } from './emitter.ts';
import { Feed } from './feed.ts';

interface Subscription {
  users: number;
  /** False if the client was subscribed already, in which case leaving does not unsubscribe. */
  isOurs: Promise<boolean>;
}

/** Reading empties MPD's store of messages, so one reader serves every listener. */
export class Channels {
  readonly messages: Feed<Message>;
  readonly #mpd: Runner;
  readonly #subscriptions = new Map<string, Subscription>();

  constructor(emitter: Emitter, mpd: Runner, isConnected: () => boolean) {
    this.#mpd = mpd;
    let publish: (message: Message) => void;
    const read = async (): Promise<void> => {
      // MPD drops unread messages with the connection, so a failed read is not retried.
      for (const message of await mpd.readMessages().catch(() => [])) publish(message);
    };
    this.messages = new Feed((given) => {
      publish = given;
      // MPD announces only the first of the messages that wait unread.
      if (isConnected()) void read();
      return emitter.on('message', () => void read());
    });
  }

  /** `leave` never rejects, and unsubscribes once the channel's last user has left. */
  join(channel: string): { joined: Promise<unknown>; leave(): Promise<void> } {
    const subscription = this.#subscriptions.get(channel) ?? { users: 0, isOurs: this.#subscribe(channel) };
    this.#subscriptions.set(channel, subscription);
    subscription.users++;
    const leave = async (): Promise<void> => {
      const isOurs = await subscription.isOurs.catch(() => false);
      if (--subscription.users > 0) return;
      this.#subscriptions.delete(channel);
      if (isOurs) await this.#mpd.unsubscribe(channel).catch(() => {});
    };
    return { joined: subscription.isOurs, leave };
  }

  async #subscribe(channel: string): Promise<boolean> {
    try {
      await this.#mpd.subscribe(channel);
      return true;
    } catch (error) {
      if (error instanceof MpdServerError && error.code === AckCode.Exists) return false;
      throw error;
    }
  }
}
