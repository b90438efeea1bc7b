// The workers, which `start.ts` has left for this script to use.

import type { Threads } from "./start";

export const { server, loaded, startConsole } = (globalThis as unknown as { threads: Threads }).threads;
