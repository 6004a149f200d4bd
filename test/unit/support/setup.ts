import { setImmediate } from 'node:timers/promises';
import { afterEach } from 'vitest';

// Vitest fails a file whose tests, one after another, keep it from its messages for a minute.
afterEach(() => setImmediate());
