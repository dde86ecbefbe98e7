import { Text } from 'ink';
import type { ReactElement } from 'react';
import { useLook } from './hooks.ts';
import type { Span } from './spans.ts';
import { paintSpans } from './spans.ts';

/** One line in the theme's colours, made harmless and cut to `width`. */
export function StyledText({ spans, width }: { spans: readonly Span[]; width: number }): ReactElement {
  return <Text>{paintSpans(useLook().theme, spans, width) || ' '}</Text>;
}
