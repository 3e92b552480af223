// CPU time of all threads, in milliseconds.

/** @returns {() => number} Returns the CPU time since this call. */
export function startCpuTimer() {
  const start = process.cpuUsage();
  return () => {
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1000;
  };
}

/**
 * Returns the least CPU time of `runCount` calls of `action`.
 * @param {() => unknown} action
 * @param {number} runCount
 */
export function measureCpuMs(action, runCount) {
  const durations = Array.from({ length: runCount }, () => {
    const getElapsedMs = startCpuTimer();
    action();
    return getElapsedMs();
  });
  return Math.min(...durations);
}
