const ESC = '\x1b[27u';
const PAGE_DOWN = '\x1b[6~';
const CTRL_W = '\x17';
/** In place of a key: everybody rests, so that sound gets through and endless play adds a song. */
export const REST = '\0';

/** Keys are typed one at a time. */
const typed = (text: string): string[] => text.match(/\x1b\[[\d;]*[~u]|./gsu) ?? [];

export interface Errand {
  /** It starts and ends on the Queue screen, and leaves the queue no shorter. */
  readonly keys: (word: string, web: string) => string;
  /** What the screen shows if the keys have done their work. */
  readonly sign: RegExp;
}

/** The player's config, given MPD's music folder and the fifo that it plays into. */
export const configFor = (music: string, fifo: string): string => `
music_directory = "${music}"
visualiser.source = "${fifo}"
listening.count = true
queue.columns = ["position", "artist", "title", "plays", "skips", "time"]
smart.skipped = "skips:1+ sort:random limit:40"
layout.stage = "cover | (details / next:2 / spectrum) | queue"
keys.w = ["1,3 cut", "1,4 move 9"]
`;

export const EDITOR = `sed -i 's/^Title: /&Re /'`;

export const ERRANDS: Record<string, Errand> = {
  addresses: {
    keys: (word) => `:.,+3 yank\r:g/${word}/ cut\ru:1,40v/${word}/ rate 2\ru`,
    sign: /rated \d\d/i,
  },
  'key lists': { keys: () => 'wu', sign: /cut 3 songs, moved 4/i },
  find: { keys: (word) => `F${word.slice(0, 3)}\rnnN:select-found\r${ESC}${ESC}`, sign: /Find: \w/ },
  'undo list': { keys: () => 'dd:undo-list\rj\r', sign: /Undid 2/ },
  splits: {
    keys: () => `2\\${CTRL_W}jj${CTRL_W}:split files / next\r:split off\r1`,
    sign: /Album artists +│/,
  },
  layouts: { keys: () => `8jjjj||kkkk1||`, sign: /8 Stage[\s\S]*│/ },
  'album headers': {
    keys: () => `H${PAGE_DOWN}jjj]]gad${ESC}uH`,
    sign: /^ +\w+ \w+ — .* \(\d{4}\) +\d+:\d\d$/m,
  },
  mounts: { keys: (_, web) => `:mount nas ${web}Far/\r7jjkk1:unmount nas\r`, sign: /Unmounted "nas"/ },
  stations: {
    keys: (word, web) => `:add ${web}stations.pls\r:$ name-station ${word}\r:$ play-selection\r:$ cut\r`,
    sign: /Named the station/,
  },
  visualiser: {
    keys: (_, web) => `:add ${web}radio.flac\r:$ play-selection\r6${REST}1:$ cut\r`,
    sign: /█ .*▁ ▁ ▁/,
  },
  counts: { keys: () => '5\x15skips:1+ sort:-skips limit:9\rjj1', sign: /limit:9.* 9 songs/ },
  'smart playlists': {
    keys: (word) => `5\x15${word}\rSmine\r4Fskipped\rZljjhFmine\rdgg1`,
    sign: /skipped +=/,
  },
  'endless play': {
    keys: () => `:endless skipped\r:$ play-selection\r${REST}:endless off\r`,
    sign: /▶.* endless /,
  },
  'tags by rule': {
    keys: (word) =>
      `:.,+2 tag genre ${word}\ru:untag label\r:.,+2 number-tracks\ru:tags-from-names %track% %title%\r`,
    sign: /set the Genre of 3 songs/i,
  },
  'tags as text': { keys: () => `:.,+2 tags\r${REST}\ru`, sign: /edited the tags of 3 songs/i },
  timers: { keys: () => ':sleep 30m\r:$ stop-after\r:stop-after off\r:sleep off\r', sign: /sleep 30 min/ },
  messages: { keys: () => `:nothing\r:messages\rjjjj${ESC}`, sign: /Messages[\s\S]*Unknown command/ },
};

/** One visit to each screen, over other rows each time, and one errand. */
function tour(lap: number, word: string, web: string): string[] {
  const errands = Object.values(ERRANDS);
  const top = lap % 100 === 0 ? 'gg' : '';
  return [
    `1o${PAGE_DOWN}jjjjdujJuvjjj${ESC}ijj${ESC}`,
    lap % 10 === 0 ? `/${word}${ESC}` : '',
    `2${top}jljljjjhh`,
    `3${top}jljljjjhh`,
    '4ljjjjkkkkh',
    `5\x15${word}\r`,
    '7jjjjkkkk',
    `?jjjjjj${ESC}:vol${ESC}`,
    '6-+ggkgj',
    `1${'j'.repeat(30)}${'k'.repeat(30)}`,
    errands[lap % errands.length]?.keys(word, web) ?? '',
  ].flatMap(typed);
}

/** `words` are from the songs' titles. `web` serves a folder to mount, and `stations.pls`. */
export function* keysOfTours(words: readonly string[], web: string): Generator<string, never> {
  for (let lap = 0; ; lap++) yield* tour(lap, words[(lap * 37) % words.length] ?? '', web);
}
