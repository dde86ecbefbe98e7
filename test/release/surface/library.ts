import { posix } from 'node:path';
import { captures, ENTRY_POINTS, importBuilt, read } from '../built.ts';

function declaredNames(path: string) {
  const text = read(path);
  if (/^export (type )?\*/m.test(text))
    throw new Error(`${path} must name each export, and not use "export *"`);
  const listed = captures(text, /^export (?:type )?\{([^}]*)\}/gm).flatMap((list) =>
    captures(list, /(\w+)\s*(?:,|$)/g),
  );
  return [
    ...listed,
    ...captures(text, /^export (?:declare |abstract )*(?:type|interface|class|const|function|enum) (\w+)/gm),
  ];
}

function members(instance: object) {
  const names = Object.keys(instance);
  for (let at = Object.getPrototypeOf(instance); at !== Object.prototype; at = Object.getPrototypeOf(at))
    names.push(...Reflect.ownKeys(at).map(String));
  return names
    .filter((name) => name !== 'constructor')
    .map((name) => name.replace(/^Symbol\((?:Symbol|nodejs)(.*)\)$/, 'Symbol$1'));
}

export async function exportNames() {
  const names = Object.keys(JSON.parse(read('package.json')).bin).map((name) => `bin ${name}`);
  for (const [entry, target] of Object.entries(ENTRY_POINTS)) {
    const specifier = posix.join('tacet', entry);
    names.push(`entry ${specifier}`);
    if (typeof target === 'string') continue;
    const values = Object.keys(await importBuilt(entry));
    const declared = declaredNames(target.types);
    names.push(
      ...values.map(
        (name) => `${specifier} ${declared.includes(name) ? 'value' : 'undeclared value'} ${name}`,
      ),
      ...declared.filter((name) => !values.includes(name)).map((name) => `${specifier} type ${name}`),
    );
  }
  return names;
}

export async function memberNames() {
  const { AckCode, commands, Filter, LIMITS, MpdClient, SUBSYSTEMS, TAG_NAMES } = await importBuilt('./mpd');
  // It connects only when it is used.
  const client = new MpdClient({ host: '/never-used' });
  const owners: Record<string, string[]> = {
    commands: Object.keys(commands),
    MpdClient: members(client),
    StoredPlaylist: members(client.storedPlaylist('late')),
    Filter: Object.getOwnPropertyNames(Filter).filter((name) => typeof Filter[name] === 'function'),
    AckCode: Object.keys(AckCode),
    LIMITS: Object.keys(LIMITS),
    SUBSYSTEMS,
    TAG_NAMES,
  };
  await client.close();
  return Object.entries(owners).flatMap(([owner, names]) => names.map((name) => `${owner} ${name}`));
}
