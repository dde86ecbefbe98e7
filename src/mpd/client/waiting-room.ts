import type { MpdError } from '../errors.ts';
import { AwakeClock } from '../wire/awake-clock.ts';
import type { Request } from '../wire/request.ts';

/** Holds requests in order while there is no connection, each until its timeout. */
export class WaitingRoom {
  readonly #timeout: number;
  readonly #cause: (timeout: number) => MpdError;
  readonly #clock = new AwakeClock(() => this.#expire());
  #requests: Request[] = [];

  constructor(timeout: number, cause: (timeout: number) => MpdError) {
    this.#timeout = timeout;
    this.#cause = cause;
  }

  get isEmpty(): boolean {
    return this.#requests.every((request) => request.settled);
  }

  add(request: Request): void {
    this.#clock.run(request.options.timeout ?? this.#timeout);
    request.waitingSince = this.#clock.mark();
    this.#requests.push(request);
  }

  takeAll(): Request[] {
    const requests = this.#requests;
    this.#requests = [];
    this.#clock.stop();
    return requests;
  }

  /** Rejects the requests made with `wait: false`. */
  rejectImpatient(error: MpdError): void {
    for (const request of this.#requests) {
      if (request.options.wait === false) request.reject(error);
    }
  }

  #expire(): void {
    for (const request of this.#requests) {
      const timeout = request.options.timeout ?? this.#timeout;
      if (this.#clock.since(request.waitingSince) >= timeout) request.reject(this.#cause(timeout));
    }
    this.#requests = this.#requests.filter((request) => !request.settled);
    if (this.#requests.length === 0) this.#clock.stop();
  }
}
