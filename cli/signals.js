// Lets a synchronous write finish, or clean up, before a signal ends the process.

/** @param {NodeJS.Signals} signal */
function raiseAgain(signal) {
  process.kill(process.pid, signal);
}

/** From this call on, a signal takes effect only when the event loop runs again. Call it before creating a temporary file. */
export function deferSignals() {
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    if (process.listenerCount(signal) === 0) process.once(signal, raiseAgain);
  }
}
