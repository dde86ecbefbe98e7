import type { Socket } from 'node:net';
import { withoutPasswords } from '../wire/passwords.ts';

/** The words of a request, the same whether or not they were quoted. */
export function wordsOf(request: string): string[] {
  const words = request.matchAll(/"((?:[^"\\\n]|\\[^\n])*)"|[^ \t\n]+|\n/g);
  return [...words].map(([word, quoted]) => quoted?.replace(/\\(.)/gs, '$1') ?? word);
}

/** Equal for requests that differ only in their quoting. */
export function keyOf(request: string): string {
  return JSON.stringify(wordsOf(request));
}

export function nameOf(request: string): string {
  return /^\w*/.exec(request)?.[0] ?? '';
}

/** Calls back with each command, or each whole command list, that a client sends. Passwords are hidden. */
export function onRequests(socket: Socket, take: (request: string) => void): void {
  const decoder = new TextDecoder();
  let partial = '';
  let list: string[] | undefined;
  socket.on('data', (packet: Buffer) => {
    const lines = (partial + decoder.decode(packet, { stream: true })).split(/\r?\n/);
    partial = lines.pop() ?? '';
    for (const line of lines.map(withoutPasswords)) {
      if (/^command_list_(ok_)?begin$/.test(line)) list ??= [];
      list?.push(line);
      if (list && line !== 'command_list_end') continue;
      take(list?.join('\n') ?? line);
      list = undefined;
    }
  });
}
