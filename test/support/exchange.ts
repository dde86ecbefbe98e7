import { connect } from 'node:net';

/**
 * Sends raw protocol lines on a fresh connection and returns the reply's. It stands apart from `src/mpd` on
 * purpose: it is the witness that the client is checked against.
 */
export async function exchange(socket: string, lines: string[], password?: string) {
  const request = lines.length === 1 ? lines : ['command_list_begin', ...lines, 'command_list_end'];
  const login = password ? [`password ${password}`] : [];
  const connection = connect(socket).setEncoding('utf8');
  connection.write(`${[...login, ...request].join('\n')}\n`);

  const reply: string[] = [];
  let preamble = 1 + login.length;
  let partial = '';
  for await (const chunk of connection) {
    const received = `${partial}${chunk}`.split('\n');
    partial = received.pop() ?? '';
    for (const line of received) {
      if (line.startsWith('ACK ')) throw new Error(line);
      if (preamble-- > 0) continue;
      if (line === 'OK') return reply;
      reply.push(line);
    }
  }
  throw new Error(`mpd closed the connection instead of answering: ${lines[0]}`);
}
