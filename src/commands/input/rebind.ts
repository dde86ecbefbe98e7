import { SCREENS } from '../../model/layout/screens.ts';
import { type Bindings, bindingsOn, clash, clearOf, type Keymap } from './keymap.ts';

const NONE: Bindings = new Map();

/** Lays `changes` over `base`. A change wins over all that it clashes with; an empty line only removes. */
export function rebind(base: Keymap, changes: Keymap): Keymap {
  const screens = SCREENS.map((screen) => {
    const own = changes.screens[screen] ?? NONE;
    const kept = clearOf(base.screens[screen] ?? NONE, new Map([...changes.global, ...own]));
    return [screen, new Map([...own, ...kept])];
  });
  // Hints show a command's first key, which should be the chosen one.
  const global = [...changes.global, ...clearOf(base.global, changes.global)].filter(([, line]) => line);
  return { ...base, ...changes, global: new Map(global), screens: Object.fromEntries(screens) };
}

/** A sentence for each change that switches off other keys, because one begins the other. */
export function displaced(base: Keymap, changes: Keymap): string[] {
  return [undefined, ...SCREENS].flatMap((screen) => {
    const before = screen
      ? bindingsOn(rebind(base, { ...changes, screens: {} }), screen)
      : new Map([...Object.values(base.screens), base.global].flatMap((bindings) => [...bindings]));
    return [...((screen ? changes.screens[screen] : changes.global) ?? NONE)].flatMap(([sequence, line]) => {
      const lost = [...before].filter(([other, was]) => was && other !== sequence && clash(other, sequence));
      if (!line || lost.length === 0) return [];
      const list = lost.map(([other, was]) => `"${other}" (${was})`).join(', ');
      return `Note: "${sequence}"${screen ? ` on ${screen}` : ''} switches off ${list}.`;
    });
  });
}
