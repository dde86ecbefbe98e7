import type { Layout, Size } from './tree.ts';
import { across, down, gap, pane } from './tree.ts';

const DETAIL_ROWS = 7;
const LARGEST_COVER = 40;
const SMALLEST_COVER = 5;
const WIDEST_TEXT = 76;

/** The cover on the left and text on the right. In a tall window the details go under the cover. */
export function playingLayout({ columns: width, rows: height }: Size, showsCovers: boolean): Layout {
  const margin = height >= 14 ? 1 : 0;
  const tall = showsCovers && height >= 32 && width >= 100;
  const room = height - 2 * margin - (tall ? DETAIL_ROWS + 1 : 0);
  const side = Math.min(LARGEST_COVER, room, Math.floor(width * 0.21));
  const hasCover = showsCovers && side >= SMALLEST_COVER && width >= 56;
  // A cell is about twice as high as it is wide.
  const [coverWidth, between] = hasCover ? [2 * side, width >= 100 ? 6 : 3] : [0, 0];
  const textWidth = Math.max(1, Math.min(WIDEST_TEXT, width - coverWidth - between - (width >= 40 ? 4 : 2)));
  const top = margin + (tall ? (room - side) >> 1 : 0);
  const details = pane('details', tall || height >= 24 ? DETAIL_ROWS : DETAIL_ROWS - 2);
  const coming = [pane('next', height >= 32 ? 5 : height >= 24 ? 3 : 1), pane('lyrics')];
  const columns = across([
    gap((width - coverWidth - between - textWidth) >> 1),
    down([pane('cover', side), ...(tall ? [gap(1), details] : [])], coverWidth),
    gap(between),
    down(tall ? coming : [details, gap(1), ...coming], textWidth),
  ]);
  return down([gap(top), columns, gap(top)]);
}
