import type { Role, Theme } from '../../config/theme.ts';
import type { Source } from '../../model/items.ts';
import { paint } from '../../terminal/style.ts';
import type { Style } from '../../text/style.ts';
import type { Span } from '../spans.ts';

const onCursor = new WeakMap<Theme, Style>();

/** In an inverse row, a colour of its own would become a patch of background. */
function cursorMatch(theme: Theme): Style {
  const { color: _, ...attributes } = theme.match;
  const style = onCursor.get(theme) ?? { ...attributes, ...theme.cursor };
  onCursor.set(theme, style);
  return style;
}

/** Paints a row of search results. `whole` is the role that takes the place of the spans' own. */
export function paintHighlighted(
  theme: Theme,
  spans: readonly Span[],
  whole: Role | undefined,
  source: Source,
): string {
  const match = whole === 'cursor' ? cursorMatch(theme) : theme.match;
  let row = '';
  for (const [role, text] of spans) {
    const style = theme[whole ?? role];
    // Labels and times are not what was searched.
    const searched = role !== 'accent' && !/^ *[\d:~]*:\d\d$/.test(text);
    let at = 0;
    for (const [start, end] of (searched && source.highlight?.(text)) || []) {
      row += paint(style, text.slice(at, start)) + paint(match, text.slice(start, end));
      at = end;
    }
    row += paint(style, text.slice(at));
  }
  return row;
}
