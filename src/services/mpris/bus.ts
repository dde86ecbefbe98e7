import type { Socket } from 'node:net';
import { createClient, type Message, type MessageBus, messageType } from 'dbus-native';
import { explain } from '../../backend/errors.ts';
import { clean } from '../../text/clean.ts';

/** A client of the bus that neither throws at the process nor prints. Any failure closes the socket. */
export function openBus(socket: Socket): MessageBus {
  const bus = createClient({ stream: socket, authMethods: ['EXTERNAL'], returnBigInt: true });
  const { connection } = bus;
  let latest: Message | undefined;
  connection.prependListener('message', (message: Message) => {
    latest = message;
  });
  connection.on('error', () => socket.destroy());
  // The library leaves a caller waiting if setting a property throws.
  connection.on('handlerError', (error) => {
    if (latest?.type !== messageType.methodCall) socket.destroy();
    else bus.sendError(latest, 'org.freedesktop.DBus.Error.InvalidArgs', clean(explain(error)));
  });
  // It would warn on the console of each reply that comes too late.
  const dropMessages = (): void => {
    connection.message = () => false;
  };
  socket.on('end', dropMessages).on('close', dropMessages);
  return bus;
}
