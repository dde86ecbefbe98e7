// The layers of src, which `npm run lint` enforces.

/**
 * Each row is a folder, and the rows that it may import. It may also import whatever those may, so every folder but
 * mpd has `system`. A row covers its subfolders, except those that have a row of their own.
 */
const LAYERS = {
  mpd: [],
  system: [],
  text: ['system'],
  'system/http': ['text'],
  model: ['mpd', 'text'],
  formats: ['model'],
  config: ['formats'],
  terminal: ['formats'],
  host: ['config'],
  backend: ['formats'],
  'store/session': ['backend'],
  'store/history': ['backend'],
  'store/library': ['backend'],
  'store/catalogue': ['store/session'],
  'store/tags': ['store/catalogue'],
  'store/search': ['store/catalogue'],
  'store/stickers': ['store/catalogue'],
  'store/references': ['store/catalogue', 'store/library'],
  'store/queue': ['store/catalogue', 'store/history'],
  'store/playlists': ['store/session', 'store/history'],
  'store/peers': ['store/queue'],
  'store/partitions': ['store/peers'],
  'store/journal': ['store/catalogue'],
  store: [
    'store/journal',
    'store/playlists',
    'store/stickers',
    'store/tags',
    'store/partitions',
    'store/references',
    'store/search',
  ],
  media: ['store', 'host', 'terminal', 'system/http'],
  services: ['media'],
  commands: ['media'],
  components: ['commands'],
  app: ['components', 'services'],
  cli: ['app'],
};

const reachableFrom = (layer) => [layer, ...LAYERS[layer].flatMap(reachableFrom)];

function pathOf(layer) {
  const inner = Object.keys(LAYERS).filter((other) => other.startsWith(`${layer}/`));
  return `^src/${inner.map((other) => `(?!${other}/)`).join('')}${layer}/`;
}

const rule = (name, from, to) => ({
  name,
  severity: 'error',
  from,
  to,
  comment:
    'This import crosses the layers. The table in .dependency-cruiser.mjs says what each folder may import; code that two folders share belongs in one that both may import.',
});

export default {
  forbidden: [
    ...Object.keys(LAYERS).map((layer) =>
      rule(
        `layer-${layer}`,
        { path: pathOf(layer) },
        { path: '^src/', pathNot: reachableFrom(layer).map(pathOf) },
      ),
    ),
    rule('every-folder-is-a-layer', { pathNot: Object.keys(LAYERS).map(pathOf) }, {}),
    rule('no-circles', {}, { circular: true }),
    rule('mpd-imports-only-node', { path: '^src/mpd/' }, { pathNot: '^src/', dependencyTypesNot: ['core'] }),
    rule('mpd-through-its-index', { pathNot: '^src/mpd/' }, { path: '^src/mpd/(?!index)' }),
    rule('dialects-behind-the-backend', { pathNot: '^src/backend/' }, { path: '^src/backend/(mpd|mopidy)/' }),
    rule(
      'react-only-where-drawn',
      { pathNot: '^src/(components|terminal|app)/' },
      { path: '^node_modules/(react|ink|zustand(?!.*vanilla))/' },
    ),
  ],
  options: {
    // Imports of types count too. Reading them takes the API of TypeScript 6, which is why both versions are installed.
    tsPreCompilationDeps: true,
    doNotFollow: { path: '^(?!src/)' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'require', 'default'] },
  },
};
