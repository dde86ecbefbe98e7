import type { MessageBus } from 'dbus-native';
import type { Role } from '../../store/peers/jobs.ts';

export const BUS_NAME = 'org.mpris.MediaPlayer2.tacet';
/** mpDris2 and mpd-mpris are `mpd`, perhaps with an instance after it. */
const OTHER_BRIDGE = /^org\.mpris\.MediaPlayer2\.(mpd|rmpc)/i;
const DBUS = 'org.freedesktop.DBus';
const ALLOW_REPLACEMENT = 1;
const REPLACE_EXISTING = 2;

/**
 * Asks for the name whenever no other bridge is on the bus. The bus keeps those who ask in a queue: a player
 * goes to its front and a daemon to its back, and the next has the name as soon as its holder goes.
 */
export async function contendForName(bus: MessageBus, role: Role, onChange: () => void): Promise<void> {
  const flags = ALLOW_REPLACEMENT | (role === 'player' ? REPLACE_EXISTING : 0);
  const on = (member: string, listener: (body: string[]) => void): void =>
    void bus.signals.on(bus.mangle('/org/freedesktop/DBus', DBUS, member), listener);
  let isAsking = false;

  async function look(): Promise<void> {
    const isFree = !(await bus.listNames()).some((name) => OTHER_BRIDGE.test(name));
    if (isFree === isAsking) return;
    isAsking = isFree;
    await (isFree ? bus.requestName(BUS_NAME, flags) : bus.releaseName(BUS_NAME));
  }

  on('NameAcquired', onChange);
  on('NameLost', onChange);
  on('NameOwnerChanged', ([name = '']) => {
    if (OTHER_BRIDGE.test(name)) look().catch(() => bus.connection.stream.destroy());
  });
  await bus.addMatch(
    `type='signal',sender='${DBUS}',member='NameOwnerChanged',arg0namespace='org.mpris.MediaPlayer2'`,
  );
  await look();
}
