import { afterAll } from 'vitest';
import { stopSpareServers } from '../support/borrow-mpd.ts';

// No file meets a server that another has used, so their order cannot matter.
afterAll(stopSpareServers);
