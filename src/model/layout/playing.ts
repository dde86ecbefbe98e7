import { DETAIL_ROWS, LARGEST_COVER, type Showing, SMALLEST_COVER } from './pane-kinds.ts';
import type { Layout, Size } from './tree.ts';
import { across, down, gap, pane } from './tree.ts';

const WIDEST_TEXT = 76;
/** A blank, and two lines that say how to get lyrics. */
const NOTICE_ROWS = 3;
/** What the seek bar needs beyond its one row, to have a shape. */
const WAVEFORM_ROWS = 2;
const MOST_NEXT = 12;

/** Without lyrics, what comes next has their room. */
function comingLayout(room: number, height: number, hasLyrics: boolean): Layout[] {
  const few = height >= 32 ? 5 : height >= 24 ? 3 : 1;
  return [
    pane('next', hasLyrics ? few : Math.min(MOST_NEXT, Math.max(1, room - NOTICE_ROWS))),
    pane('lyrics'),
  ];
}

/**
 * The cover on the left and text on the right. In a tall window the details go under the cover, and the waveform
 * and the spectrum under both.
 */
export function playingLayout(
  size: Size,
  showsCovers: boolean,
  { hasLyrics, hasSound }: Showing,
  hasWaveform = false,
): Layout {
  const width = size.columns;
  const under = hasSound && size.rows >= 28 ? Math.min(12, size.rows >> 2) : 0;
  const beside = hasSound && under === 0 && size.rows >= 14 ? size.rows >> 2 : 0;
  const height = size.rows - under;
  const margin = height >= 14 ? 1 : 0;
  const tall = showsCovers && height >= 32 && width >= 100;
  const room = height - 2 * margin - (tall ? DETAIL_ROWS + 1 : 0);
  const side = Math.min(LARGEST_COVER, room, Math.floor(width * 0.21));
  const hasCover = showsCovers && side >= SMALLEST_COVER && width >= 56;
  // A cell is about twice as high as it is wide.
  const [coverWidth, between] = hasCover ? [2 * side, width >= 100 ? 6 : 3] : [0, 0];
  const textWidth = Math.max(1, Math.min(WIDEST_TEXT, width - coverWidth - between - (width >= 40 ? 4 : 2)));
  const top = margin + (tall ? (room - side) >> 1 : 0);
  const forWaveform = hasWaveform && !tall && height - beside >= 18 ? WAVEFORM_ROWS : 0;
  const detailRows = (tall || height >= 24 ? DETAIL_ROWS : DETAIL_ROWS - 2) + forWaveform;
  const details = pane('details', detailRows);
  const coming = comingLayout(height - 2 * top - beside - (tall ? 0 : detailRows + 1), height, hasLyrics);
  const indent = gap((width - coverWidth - between - textWidth) >> 1);
  const columns = across([
    indent,
    down([pane('cover', side), ...(tall ? [gap(1), details] : [])], coverWidth),
    gap(between),
    down([...(tall ? [] : [details, gap(1)]), ...coming, pane('spectrum', beside)], textWidth),
  ]);
  const [waveWidth, apart] = hasCover
    ? [coverWidth, between]
    : [textWidth >= 60 ? textWidth >> 2 : 0, textWidth >= 60 ? 3 : 0];
  const barsWidth = coverWidth + between + textWidth - waveWidth - apart;
  const sound = across([indent, pane('waveform', waveWidth), gap(apart), pane('spectrum', barsWidth)], under);
  return down([gap(top), columns, gap(top), sound]);
}
