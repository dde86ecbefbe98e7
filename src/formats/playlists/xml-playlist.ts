import { parseXml, XmlElement, XmlError } from '@rgrove/parse-xml';
import type { PlaylistItem } from './playlist-item.ts';

interface Found {
  readonly element: XmlElement;
  readonly location: string | undefined;
  readonly title: string | undefined;
}

const MARKUP =
  /<!\[CDATA\[[\s\S]*?(?:\]\]>|$)|<!--[\s\S]*?(?:-->|$)|<[?!][^<>]*>|<(\/?)([\w:.-]+)((?:\s(?:"[^"<]*"|[^<>"])*|\/)?)>|&(?!#?\w+;)/g;
const ATTRIBUTE = /\s([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+))/g;
/** Elements that hold nothing, and that files written by hand leave open. */
const EMPTY = /^(ref|entryref|param|base|moreinfo|logo|duration|starttime|media|meta)$/;

function tidyTag(closing: string, name: string, rest: string): string {
  if (closing) return EMPTY.test(name) ? '' : `</${name}>`;
  const attributes = new Map<string, string>();
  for (const [, key = '', double, single, bare = ''] of rest.replace(/\/$/, '').matchAll(ATTRIBUTE)) {
    const value = (double ?? single ?? bare).replace(/&(?!#?\w+;)/g, '&amp;').replaceAll('"', '&quot;');
    attributes.set(key.toLowerCase(), value.replaceAll('\n', ' '));
  }
  const written = [...attributes].map(([key, value]) => ` ${key}="${value}"`).join('');
  return `<${name}${written}${EMPTY.test(name) || rest.endsWith('/') ? '/' : ''}>`;
}

/** ASX only looks like XML: any case goes, and so do bare ampersands and values. Every line keeps its number. */
function wellFormed(text: string): string {
  return text
    .replace(/[\0-\x08\x0b-\x1f]/g, '')
    .replace(MARKUP, (markup, closing: string, name: string | undefined, rest: string) => {
      if (markup === '&') return '&amp;';
      if (markup.startsWith('<![')) return markup;
      const tag = name ? tidyTag(closing, name.toLowerCase(), rest) : '';
      return tag + markup.replace(/[^\n]+/g, '');
    });
}

function childrenOf(parent: XmlElement): XmlElement[] {
  return parent.children.filter((node) => node instanceof XmlElement);
}

/** The outermost elements with one of these names, in the file's order. */
function within(parent: XmlElement, ...names: string[]): XmlElement[] {
  return childrenOf(parent).flatMap((each) => (names.includes(each.name) ? each : within(each, ...names)));
}

function child(parent: XmlElement, name: string): XmlElement | undefined {
  return childrenOf(parent).find((each) => each.name === name);
}

function credited(artist: string | undefined, title: string | undefined): string | undefined {
  return title?.trim() && [artist?.trim(), title.trim()].filter(Boolean).join(' - ');
}

function underBase(location: string | undefined, base: string | undefined): string | undefined {
  const isRelative = location && !/^\s*[a-z][a-z\d+.-]*:/i.test(location);
  return isRelative && base && URL.canParse(location, base) ? new URL(location, base).href : location;
}

/** Further locations of a track, like further refs of an ASX entry, are stand-bys for the first. */
function xspfEntries(root: XmlElement): Found[] {
  return within(root, 'tracklist')
    .flatMap((list) => within(list, 'track'))
    .map((track) => ({
      element: child(track, 'location') ?? track,
      location: underBase(child(track, 'location')?.text, root.attributes['xml:base']),
      title: credited(child(track, 'creator')?.text, child(track, 'title')?.text),
    }));
}

function smilEntries(root: XmlElement): Found[] {
  return within(root, 'media', 'audio').map((element) => {
    const { src, trackartist, tracktitle, title } = element.attributes;
    return { element, location: src, title: credited(trackartist, tracktitle ?? title) };
  });
}

function asxEntries(root: XmlElement): Found[] {
  const entries = within(root, 'entry', 'entryref');
  // A station often names only the whole list.
  const station = entries.length === 1 ? child(root, 'title')?.text : undefined;
  const base = child(root, 'base')?.attributes.href;
  return entries.map((entry) => {
    const element = child(entry, 'ref') ?? entry;
    return {
      element,
      location: underBase(element.attributes.href, child(entry, 'base')?.attributes.href ?? base),
      title: child(entry, 'title')?.text.trim() || station?.trim(),
    };
  });
}

const FORMATS = new Map([
  ['playlist', xspfEntries],
  ['smil', smilEntries],
  ['asx', asxEntries],
]);

function rootOf(xml: string): XmlElement | null {
  try {
    return parseXml(xml, { ignoreUndefinedEntities: true, includeOffsets: true }).root;
  } catch (cause) {
    if (!(cause instanceof XmlError)) throw new Error('its XML is nested too deeply', { cause });
    throw new Error(`its XML is broken: ${cause.message.split('\n')[0]}`, { cause });
  }
}

/** Reads XSPF, WPL, ZPL or ASX. Throws the reason for any other markup. */
export function parseXmlPlaylist(text: string): PlaylistItem[] {
  const xml = wellFormed(text);
  const entriesOf = FORMATS.get(/<([\w:.-]+)/.exec(xml)?.[1] ?? '');
  const root = entriesOf && rootOf(xml);
  if (!root) throw new Error('it is a web page or other XML, not a playlist');
  let line = 1;
  let counted = 0;
  return entriesOf(root).flatMap(({ element, location, title }) => {
    for (; counted < element.start; counted++) if (xml[counted] === '\n') line++;
    return location?.trim() ? { location: location.trim(), line, ...(title && { title }) } : [];
  });
}
