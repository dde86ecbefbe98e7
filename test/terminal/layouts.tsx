import { Box, Newline, Spacer, Text, Transform } from 'ink';
import { mountInk } from '../../src/terminal/ink.ts';
import { paint } from '../../src/terminal/style.ts';
import { List } from './list.tsx';

const PROSE = `The ${paint({ bold: true, color: 'red' }, 'night ferry 夜のフェリー')} leaves at the second bell`;

const LAYOUTS = {
  list: <List cursor={3} />,
  'scrolled list': <List top={7} cursor={40} />,
  columns: (
    <Box gap={2} paddingLeft={1}>
      <Box width={14} flexDirection="column">
        <Text>{paint({ inverse: true }, '👩‍🎤 Live ')}</Text>
        <Text>{paint({ dim: true, color: '#336699' }, 'e\u0301 夜の')}</Text>
      </Box>
      <Text>{'\x1b[4mleft open'}</Text>
      <Text>
        a<Newline />b
      </Text>
      <Spacer />
      <Text>right</Text>
    </Box>
  ),
  'wrapped and truncated text': (
    <Box width={17} flexDirection="column">
      <Text>{PROSE}</Text>
      <Text wrap="truncate">{PROSE}</Text>
      <Text wrap="truncate-start">{PROSE}</Text>
      <Text wrap="truncate-middle">{PROSE}</Text>
    </Box>
  ),
  'borders, backgrounds and style properties': (
    <Box borderStyle="round" borderColor="green" backgroundColor="blue" padding={1} width={30}>
      <Text bold color="yellow">
        outer <Text underline>inner 夜</Text>
      </Text>
    </Box>
  ),
  overlay: (
    <Box flexDirection="column">
      <List cursor={2} />
      <Box position="absolute" marginLeft={12} marginTop={3} borderStyle="single">
        <Text>{PROSE}</Text>
      </Box>
    </Box>
  ),
  clipping: (
    <Box width={12} height={2} margin={3} overflow="hidden">
      <Box width={60} flexShrink={0} marginLeft={-2} marginTop={-1} height={4}>
        <Text>{`hidden\n${PROSE}\nshort\nhidden`}</Text>
      </Box>
    </Box>
  ),
  'transforms and stray escapes': (
    <Transform transform={(line, index) => `${index}:${line}`}>
      <Text>{'a\x1b[2Jb\nc'}</Text>
    </Transform>
  ),
  nothing: null,
};

export const SIZE = { columns: 120, rows: 40 };
export const LAYOUT_NAMES = Object.keys(LAYOUTS);

/** The frame for each layout, from whichever Ink this file is run or bundled with. */
export function renderLayouts() {
  let frame = '';
  const draw = (drawn: string) => {
    frame = drawn;
  };
  const ink = mountInk(null, { size: SIZE, draw, onResize: () => () => {} });
  const frames = Object.entries(LAYOUTS).map(([name, layout]) => {
    ink.rerender(layout);
    return [name, frame];
  });
  ink.unmount();
  return Object.fromEntries(frames);
}
