export { type Recorder, record } from './record.ts';
export { type Replay, replay } from './replay.ts';
