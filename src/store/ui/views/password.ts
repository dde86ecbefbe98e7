import { isAck } from '../../../backend/errors.ts';
import { AckCode } from '../../../mpd/index.ts';
import type { ConnectionKeeper } from '../../session/connection.ts';
import type { Store } from '../state.ts';

export function askPassword(store: Store, connection: ConnectionKeeper, label = 'Password: '): void {
  const { prompt, ask } = store.getState();
  if (prompt?.question.secret) return;
  const onSubmit = (password: string): Promise<void> =>
    connection.logIn(password, store.getState().status?.partition).catch((error) => {
      if (!isAck(error, AckCode.Password)) throw error;
      askPassword(store, connection, 'Wrong password. Try again: ');
    });
  ask({ label, secret: true, onSubmit });
}
