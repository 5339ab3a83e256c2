export const EXIT = { success: 0, failure: 1, badInput: 2, interrupted: 130, terminated: 143 } as const;

// Through process.exit, so that files being written are cleaned up.
const onInterrupt = (): never => process.exit(EXIT.interrupted);
const onTerminate = (): never => process.exit(EXIT.terminated);

export function exitOnInterrupt(): void {
  if (!process.listeners('SIGINT').includes(onInterrupt)) process.on('SIGINT', onInterrupt).on('SIGTERM', onTerminate);
}

/**
 * For work that has nothing to clean up, and may hold the thread for long, where a handler would have to wait.
 * Ctrl-C then ends the process at once by the signal itself, which a shell also reports as 130.
 */
export function dieOnInterrupt(): void {
  process.off('SIGINT', onInterrupt).off('SIGTERM', onTerminate);
}
