import type { Palette } from './cover.ts';

export interface DemoTrack {
  title: string;
  seconds: number;
  /** Where it is not the album's artist. */
  artists?: string[];
  lyrics?: string[];
}

export interface DemoAlbum {
  artist: string;
  title: string;
  year: number;
  genre: string;
  composer?: string;
  palette: Palette;
  cover: 'embedded' | 'folder' | 'both';
  discs: DemoTrack[][];
}

const track = (title: string, seconds: number, more?: Partial<DemoTrack>): DemoTrack => ({
  title,
  seconds,
  ...more,
});

const NIGHT_FERRY = [
  'The last boat leaves at ten past one',
  'With salt along the rail',
  'The town puts out its windows',
  'And the harbour lights go pale',
  'Carry me over, night ferry',
  'Slow as the turning tide',
  'Whatever I left on the jetty',
  'Can wait on the other side',
];
const LOW_TIDE = [
  'The river has folded its blanket back',
  'The boats lie down in the clay',
  'A heron is reading the fine print',
  'Of all that was washed away',
  'Low tide, low tide',
  'Walk out as far as you dare',
];
const GLASS_ORCHARD = [
  'It rained all night and then it froze',
  'On every twig and thorn',
  'Now the orchard rings like a cupboard of cups',
  'In the first wind of the morn',
];

export const ALBUMS: DemoAlbum[] = [
  {
    artist: 'The Lamplighters',
    title: 'Crossing',
    year: 1994,
    genre: 'Folk',
    composer: 'Wren Halloway',
    palette: [0x14284b, 0xffd98a, 0x070d1c],
    cover: 'both',
    discs: [
      [
        track('Night Ferry', 285, { lyrics: NIGHT_FERRY }),
        track('Second Bell', 228),
        track('Rope and Tar', 194),
        track("The Pilot's Daughter", 251),
        track('Landfall', 173),
      ],
    ],
  },
  {
    artist: 'Marsh Choir',
    title: 'Estuary',
    year: 2008,
    genre: 'Ambient',
    palette: [0x6fa8a3, 0xfdf3d0, 0x1d3b36],
    cover: 'folder',
    discs: [
      [
        track('Low Tide', 259, { lyrics: LOW_TIDE }),
        track('Samphire', 187),
        track('Curlew at Dusk', 296),
        track('Brackish', 142),
        track('Where the River Forgets Its Name', 274),
      ],
    ],
  },
  {
    artist: 'Oda Vinter',
    title: 'Thaw',
    year: 2019,
    genre: 'Electronic',
    composer: 'Oda Vinter',
    palette: [0x8fb8e8, 0xffffff, 0x2b3a67],
    cover: 'embedded',
    discs: [
      [
        track('Glass Orchard', 292, { lyrics: GLASS_ORCHARD }),
        track('Snøsmelting', 203),
        track('Blå Time', 236),
        track('Meltwater', 218, { artists: ['Oda Vinter', 'Marsh Choir'] }),
        track('First Green', 161),
      ],
    ],
  },
  {
    artist: 'Trío Azafrán',
    title: 'Café de Medianoche',
    year: 1972,
    genre: 'Jazz',
    composer: 'Inés Olmedal',
    palette: [0x7a1f2b, 0xffb238, 0x24080d],
    cover: 'folder',
    discs: [
      [
        track('Última Mesa', 214),
        track('Azúcar y Limón', 178),
        track('El Camarero Sueña', 263),
        track('Mañana, Quizás', 197),
      ],
    ],
  },
  {
    artist: '月灯り楽団',
    title: '夜行列車',
    year: 1983,
    genre: 'Pop',
    palette: [0x3b1f6b, 0xff8fb1, 0x120826],
    cover: 'both',
    discs: [
      [
        track('始発を待ちながら', 241),
        track('窓の雨', 209),
        track('海沿いの駅', 267),
        track('おやすみ、街', 185),
      ],
    ],
  },
  {
    artist: 'Clockwork Consort',
    title: 'The Book of Hours',
    year: 2001,
    genre: 'Classical',
    composer: 'Émile Verrochet',
    palette: [0xd9a441, 0xfff6dc, 0x4a2c12],
    cover: 'folder',
    discs: [
      [track('Prélude: Dawn', 134), track('Allemande: Market Day', 222), track('Gigue: Noon', 149)],
      [track('Sarabande: Long Shadows', 281), track('Menuet: Lamps', 156), track('Berceuse: Midnight', 247)],
    ],
  },
  {
    artist: 'The Lamplighters',
    title: 'Inland',
    year: 1997,
    genre: 'Folk',
    composer: 'Wren Halloway',
    palette: [0xe07a4f, 0xffe9b0, 0x33401f],
    cover: 'embedded',
    discs: [
      [
        track('Towpath', 206),
        track('Seven Locks', 238),
        track('Barley Moon', 191),
        track('No Sea for Miles', 277),
      ],
    ],
  },
  {
    artist: 'Various Artists',
    title: 'Harbour Lights, Vol. 1',
    year: 2023,
    genre: 'Indie',
    palette: [0x0f5e73, 0xff6b57, 0x04212b],
    cover: 'both',
    discs: [
      [
        track('Paper Lighthouse', 183, { artists: ['Gull & Anchor'] }),
        track('Über den Dächern', 226, { artists: ['Möwenpost'] }),
        track('Night Ferry (Slow Return)', 298, { artists: ['Oda Vinter'] }),
        track('바다의 편지', 211, { artists: ['등대 소년단'] }),
        track('Last Orders', 127, { artists: ['The Lamplighters'] }),
      ],
    ],
  },
];

/** Stored playlists, by the genres that they gather. */
export const PLAYLISTS: Record<string, string[]> = {
  'Late evening': ['Ambient', 'Jazz'],
  'Sunday morning': ['Folk', 'Classical'],
};
