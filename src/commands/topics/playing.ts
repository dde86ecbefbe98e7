import type { Command } from '../command.ts';

export const playingCommands: Command[] = [];
