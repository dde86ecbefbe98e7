import {
  type DefinedInterface,
  defineInterface,
  type MethodDefinition,
  type PropertyDefinition,
} from 'dbus-native';
import { explain } from '../../backend/errors.ts';
import { clean } from '../../text/clean.ts';
import type { Controls } from './controls.ts';
import { PROPERTY_TYPES, type Properties, type PropertyName } from './properties.ts';

export interface PlayerSource {
  readonly controls: Controls;
  properties(): Properties;
  /** In microseconds. */
  position(): number;
  /** A caller has set a property. The library tells everyone the value asked for, whatever comes of `work`. */
  onSet(name: PropertyName, work: Promise<void>): void;
}

const fixed = (type: string, value: unknown): PropertyDefinition => ({ type, access: 'read', value });

/** The library checks no argument against its declared type. */
function checked<Value>(value: unknown, isRight: boolean, wanted: string): Value {
  if (!isRight) throw new Error(`Expected ${wanted}`);
  return value as Value;
}

const number = (value: unknown): number => checked(value, Number.isFinite(value), 'a number');
const string = (value: unknown): string => checked(value, typeof value === 'string', 'a string');
const seconds = (value: unknown): number =>
  Number(checked(value, typeof value === 'bigint' || Number.isInteger(value), 'microseconds')) / 1e6;

function method(
  run: (args: Record<string, unknown>) => Promise<void>,
  args: Record<string, string> = {},
): MethodDefinition {
  return {
    in: args,
    async handler(given: Record<string, unknown>): Promise<null> {
      // The message goes out on the bus, and may quote a file name.
      await run(given).catch((error) => Promise.reject(new Error(clean(explain(error)))));
      return null;
    },
  };
}

export function rootInterface(): DefinedInterface {
  return defineInterface({
    name: 'org.mpris.MediaPlayer2',
    // MPRIS wants both, to no effect where `CanRaise` and `CanQuit` are false.
    methods: { Raise: () => null, Quit: () => null },
    properties: {
      Identity: fixed('s', 'tacet'),
      CanRaise: fixed('b', false),
      CanQuit: fixed('b', false),
      HasTrackList: fixed('b', false),
      SupportedUriSchemes: fixed('as', ['file', 'http', 'https']),
      SupportedMimeTypes: fixed('as', ['audio/flac', 'audio/mp4', 'audio/mpeg', 'audio/ogg', 'audio/x-wav']),
    },
  });
}

function settersOf(controls: Controls): Partial<Record<PropertyName, (value: unknown) => Promise<void>>> {
  return {
    Volume: (value) => controls.setVolume(number(value)),
    Shuffle: (value) => controls.setShuffle(checked(value, typeof value === 'boolean', 'a boolean')),
    Rate: (value) => (number(value) === 0 ? controls.pause() : Promise.resolve()),
    LoopStatus(value): Promise<void> {
      const loop = checked(value, /^(None|Track|Playlist)$/.test(string(value)), 'None, Track or Playlist');
      return controls.setLoop(loop !== 'None', loop === 'Track');
    },
  };
}

export function playerInterface({ controls, properties, position, onSet }: PlayerSource): DefinedInterface {
  const setters = settersOf(controls);
  function property(name: PropertyName): PropertyDefinition {
    const readable = { type: PROPERTY_TYPES[name], get: () => properties()[name] };
    const set = setters[name];
    return set ? { ...readable, set: (value) => onSet(name, set(value)) } : { ...readable, access: 'read' };
  }
  const names = Object.keys(PROPERTY_TYPES) as PropertyName[];
  return defineInterface({
    name: 'org.mpris.MediaPlayer2.Player',
    methods: {
      Play: method(() => controls.play()),
      Pause: method(() => controls.pause()),
      PlayPause: method(() => controls.toggle()),
      Stop: method(() => controls.stop()),
      Next: method(() => controls.next()),
      Previous: method(() => controls.previous()),
      Seek: method(({ Offset }) => controls.seekBy(seconds(Offset)), { Offset: 'x' }),
      SetPosition: method(({ TrackId, Position }) => controls.seekTo(string(TrackId), seconds(Position)), {
        TrackId: 'o',
        Position: 'x',
      }),
      OpenUri: method(({ Uri }) => controls.open(string(Uri)), { Uri: 's' }),
    },
    properties: {
      ...Object.fromEntries(names.map((name) => [name, property(name)])),
      Position: { type: 'x', access: 'read', get: position },
      MinimumRate: fixed('d', 1),
      MaximumRate: fixed('d', 1),
      CanControl: fixed('b', true),
    },
    signals: { Seeked: { args: { Position: 'x' } } },
  });
}
