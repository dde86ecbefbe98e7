import { execFileSync } from 'node:child_process';

/** Debian's packages are for its own Python, which need not be the first on the PATH. */
function python(script: string, ...args: string[]) {
  const env = { ...process.env, PATH: `/usr/bin:${process.env.PATH}` };
  return execFileSync('python3', ['-c', script, ...args], { env, encoding: 'utf8' });
}

/** Writes tags with mediafile, the library through which beets does. */
export function writeAsBeets(path: string, values: Record<string, string | number>) {
  const script = `import json, sys, mediafile
file = mediafile.MediaFile(sys.argv[1], id3v23='v3' in sys.argv[1])
file.update(json.loads(sys.argv[2]))
file.save()`;
  python(script, path, JSON.stringify(values));
}

export function readAsBeets(path: string, names: string[]) {
  const script = `import json, sys, mediafile
file = mediafile.MediaFile(sys.argv[1])
print(json.dumps({name: getattr(file, name) for name in sys.argv[2:]}))`;
  return JSON.parse(python(script, path, ...names));
}
