import type { ResolvedAddresses } from '../address.ts';
import { MpdConnectionError } from '../errors.ts';
import { callSafely, Emitter } from '../events/emitter.ts';
import { Hub } from '../events/hub.ts';
import { emptySetup } from '../protocol/connection-setup.ts';
import { commands } from '../protocol/table.ts';
import { Request } from '../wire/request.ts';
import { Runner } from './runner.ts';
import { Supervisor } from './supervisor.ts';

/** Shared by a client and the views of it that `with` makes. Closing puts a new core in. */
export interface CoreSlot {
  core: Core;
}

/** All that a client holds from its opening to its closing. */
export class Core {
  readonly setup = emptySetup();
  readonly supervisor: Supervisor;
  readonly hub: Hub;
  readonly firstAddress: string;

  constructor({ addresses, password, timeout }: ResolvedAddresses, hook?: (line: string) => void) {
    const { setup } = this;
    if (password !== undefined) setup.password = commands.password(password);
    if (setup.password?.refusal) throw setup.password.refusal;
    const log = hook && ((line: string): void => callSafely(() => hook(line)));
    const emitter = new Emitter();
    this.firstAddress = addresses[0].label;
    this.supervisor = new Supervisor(addresses, { setup, timeout, log }, emitter);
    this.hub = new Hub(emitter, this.supervisor, new Runner((request) => this.send(request)));
  }

  send(request: Request): Promise<unknown> {
    this.#submit(request);
    // MPD sends no event when this client moves to another partition or gains the right to read.
    if (request.commands.some(({ name }) => name === 'partition' || name === 'password'))
      this.hub.status.refresh();
    if (!request.commands.some(({ name }) => name === 'password')) return request.promise;
    // A login resolves only after the allowed commands are read again, so that `supports` is up to date.
    return this.#loggedIn(request).finally(() => this.supervisor.connection?.ready);
  }

  #submit(request: Request): void {
    this.hub.backlog.add(request);
    this.supervisor.send(request);
  }

  /**
   * MPD drops a client without rights after a while, perhaps just as the password is sent. That command is
   * then sent again, which is safe: whatever it did ended with the connection.
   */
  async #loggedIn(request: Request): Promise<unknown> {
    const { connection, state } = this.supervisor;
    const mayTimeOut = state === 'connected' && !connection?.isIdling && !request.options.list;
    try {
      return await request.promise;
    } catch (error) {
      if (!mayTimeOut || !(error instanceof MpdConnectionError) || error !== connection?.closedBy)
        throw error;
      const again = new Request(request.commands, request.options);
      this.#submit(again);
      return again.promise;
    }
  }
}
