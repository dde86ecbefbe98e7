import { type Uri, uriArg, whole } from '../arguments.ts';
import { type Command, query } from '../command.ts';
import { pairs, type Reader, required, toNumber, withoutAbsent } from '../readers.ts';

export interface PictureChunk {
  /** The size of the whole picture. Ask again from `offset + data.length` until you have it. */
  size: number;
  /** The MIME type, which only `readPicture` gives. */
  type?: string;
  data: Buffer;
}

function pictureChunk(): Reader<PictureChunk | undefined> {
  const fields = new Map<string, string>();
  let data: Buffer | undefined;
  return {
    field: (key, value) => fields.set(key, value),
    binary(bytes): void {
      data = bytes;
    },
    end: () =>
      data &&
      withoutAbsent({ size: toNumber(fields.get('size')) ?? data.length, type: fields.get('type'), data }),
  };
}

function picture(name: string, uri: Uri, offset: number, since: string): Command<PictureChunk | undefined> {
  return query(name, [uriArg(uri), whole('An offset', offset)], pictureChunk, { route: 'side', since });
}

const comments = pairs((all) => {
  const byName = new Map<string, string[]>();
  for (const [name, value] of all) byName.get(name)?.push(value) ?? byName.set(name, [value]);
  return Object.fromEntries(byName);
});

export const songFileCommands = {
  /** A part of the cover file in the song's directory. Fails with `AckCode.NotFound` if there is none. */
  albumArt: (uri: Uri, offset = 0): Command<PictureChunk | undefined> =>
    picture('albumart', uri, offset, '0.21'),
  /** A part of the picture inside the song's file, or nothing if there is none. */
  readPicture: (uri: Uri, offset = 0): Command<PictureChunk | undefined> =>
    picture('readpicture', uri, offset, '0.22'),
  /** Every comment in the file, under the names that the file uses. */
  readComments: (uri: Uri): Command<Record<string, string[]>> =>
    query('readcomments', [uriArg(uri)], comments, { route: 'side' }),
  getFingerprint: (uri: Uri): Command<string> =>
    query('getfingerprint', [uriArg(uri)], required('chromaprint', String), {
      route: 'side',
      alone: true,
      since: '0.22',
    }),
};
