import { UsageError } from '../../system/usage-error.ts';
import { isList } from './pane-kinds.ts';
import { type Plan, panesIn, parsePlan } from './plan.ts';

/** The built-in tabs. Each but Playing has the list of its own name. */
export const SCREENS = ['queue', 'library', 'files', 'playlists', 'search', 'playing', 'server'] as const;

export type ScreenName = (typeof SCREENS)[number];

/** The user's layouts, by the name of their screen. */
export type Plans = ReadonlyMap<string, Plan>;

/** What decides which panes a screen has. */
export interface Arranged {
  readonly screen: string;
  readonly plans: Plans;
  /** By screen: whether the user has opened or closed what is beside its main pane. */
  readonly panels: Readonly<Record<string, boolean>>;
  /** A pane to show beside every list. */
  readonly split: Plan | undefined;
}

export const QUEUE_WITH_PANEL = 'queue | (cover / details / lyrics / spectrum:8):30%';
const PANEL_FROM_COLUMNS = 140;

let queueWithPanel: Plan | undefined;

export function screenNames({ plans }: Pick<Arranged, 'plans'>): string[] {
  return [...new Set([...SCREENS, ...plans.keys()])];
}

/** Throws a `UsageError` that names the mistake. */
export function planFor(screen: string, line: string): Plan {
  if (!/^[a-z][a-z\d_-]*$/.test(screen))
    throw new UsageError('a screen needs a name of one word, in lower case');
  const plan = parsePlan(line);
  if (isList(screen) && !panesIn(plan).some((pane) => pane === screen))
    throw new UsageError(`the ${screen} screen needs the pane "${screen}"`);
  return plan;
}

/** The pane that takes the keys at first, and never drops out. Without a list they go to the playing song. */
export function mainPane({ screen, plans }: Pick<Arranged, 'screen' | 'plans'>): string {
  const plan = plans.get(screen);
  return isList(screen) ? screen : ((plan && panesIn(plan).find(isList)) ?? 'lyrics');
}

/** Whose keys are in force. They go with the pane, wherever that is shown. */
export function keyScreen({ focus }: { readonly focus: string }): ScreenName {
  return SCREENS.find((name) => name === focus) ?? 'playing';
}

export function hasPanel({ screen, plans, panels }: Arranged, columns: number): boolean {
  return panels[screen] ?? (plans.has(screen) || (screen === 'queue' && columns >= PANEL_FROM_COLUMNS));
}

/** Undefined for the built-in Playing screen. */
export function planOf(arranged: Arranged, columns: number): Plan | undefined {
  const { screen, plans, split } = arranged;
  const main = mainPane(arranged);
  if (!isList(main)) return plans.get(screen);
  queueWithPanel ??= parsePlan(QUEUE_WITH_PANEL);
  const full = hasPanel(arranged, columns) && (plans.get(screen) ?? (screen === 'queue' && queueWithPanel));
  const plan = full || parsePlan(main);
  if (!split || panesIn(split).some((pane) => panesIn(plan).includes(pane))) return plan;
  return { direction: 'across', parts: [{ ...plan, extent: undefined }, split] };
}
