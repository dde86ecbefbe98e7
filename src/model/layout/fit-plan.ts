import { kindOf, LARGEST_COVER, type PaneName, type Showing } from './pane-kinds.ts';
import { type Plan, panesIn } from './plan.ts';
import { across, down, gap, type Layout, pane, placeLayout, type Size } from './tree.ts';

/** Of a stack with others in it, a cover takes no more than this. */
const COVER_SHARE = 0.55;

function keeping(plan: Plan, stays: (pane: PaneName) => boolean): Plan | undefined {
  if ('pane' in plan) return stays(plan.pane) ? plan : undefined;
  const parts = plan.parts.flatMap((part) => keeping(part, stays) ?? []);
  return parts.length > 0 ? { ...plan, parts } : undefined;
}

function hasList(plan: Plan): boolean {
  return panesIn(plan).some((name) => kindOf(name).isList);
}

/** Lists bring their own margins. */
function padded(name: PaneName, { columns, rows }: Size): Layout {
  if (kindOf(name).isList) return pane(name);
  if (name !== 'cover') return across([gap(1), pane(name), gap(1)]);
  const side = Math.max(0, Math.min(LARGEST_COVER, rows, (columns - 2) >> 1));
  return down([gap(), across([gap(), pane(name, 2 * side), gap()], side), gap()]);
}

/** The cells that a part asks for; undefined if it takes what is left. */
function asked(part: Plan, direction: 'across' | 'down', length: number, size: Size): number | undefined {
  if (part.extent)
    return part.extent.isPercent ? Math.round((length * part.extent.amount) / 100) : part.extent.amount;
  if (!('pane' in part)) return undefined;
  const isCover = part.pane === 'cover';
  if (direction === 'across') return isCover ? Math.min(2 * size.rows + 2, length >> 1) : undefined;
  const rows = kindOf(part.pane).rows?.(size.columns - 2);
  return rows !== undefined && isCover ? Math.min(rows, Math.floor(length * COVER_SHARE)) : rows;
}

function toLayout(plan: Plan, size: Size): Layout {
  if ('pane' in plan) return padded(plan.pane, size);
  const { direction, parts } = plan;
  const length = (direction === 'across' ? size.columns : size.rows) - (parts.length - 1);
  const lengths = parts.map((part) => asked(part, direction, length, size));
  // Side by side, the first part takes up what sizes leave over. In a stack a blank below does no harm.
  const taker = direction === 'across' ? 0 : parts.findIndex(hasList);
  if (taker >= 0 && !lengths.includes(undefined)) lengths[taker] = undefined;
  let free = Math.max(0, length - lengths.reduce((sum: number, cells = 0) => sum + cells, 0));
  let sharing = lengths.filter((cells) => cells === undefined).length;
  const children = parts.flatMap((part, index): Layout[] => {
    const cells = lengths[index] ?? Math.floor(free / sharing--);
    if (lengths[index] === undefined) free -= cells;
    const own = toLayout(
      part,
      direction === 'across' ? { ...size, columns: cells } : { ...size, rows: cells },
    );
    const isRuled = hasList(part) || hasList(parts[index - 1] ?? part);
    const between = direction === 'across' ? pane('divider', 1) : isRuled ? pane('shelf', 1) : gap(1);
    return [...(index > 0 ? [between] : []), { ...own, size: cells }];
  });
  return { direction, children };
}

/**
 * The layout of a plan at a size. Panes with nothing to show drop out, and then, from the last, those that do not fit.
 * `main` stays in any case. Undefined if no pane is left.
 */
export function fitPlan(plan: Plan, size: Size, showing: Showing, main: string): Layout | undefined {
  let left = keeping(plan, (name) => showing[kindOf(name).needs ?? 'hasSong'] || !kindOf(name).needs);
  while (left) {
    const layout = toLayout(left, size);
    const placed = placeLayout(layout, { x: 0, y: 0, ...size });
    const names = panesIn(left);
    const cramped = names.filter((name) => {
      const [rect, { least }] = [placed.find((each) => each.pane === name), kindOf(name)];
      return !rect || rect.columns < least.columns || rect.rows < least.rows;
    });
    const others = (panes: PaneName[]): PaneName | undefined => panes.findLast((name) => name !== main);
    const dropped = cramped.length > 0 && (others(cramped) ?? others(names));
    if (!dropped) return layout;
    left = keeping(left, (name) => name !== dropped);
  }
  return undefined;
}
