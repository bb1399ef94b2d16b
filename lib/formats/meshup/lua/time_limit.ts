// Measures how long a script has really run. The clock alone would also count the time spent waiting for a processor.

const POLL_MILLISECONDS = 50;

/** Seconds of processor time that this process has used, in all its threads. */
function processorSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** Calls `onSpent` once the process has computed for `seconds`, unless the result is disposed of before. */
export function watchProcessorTime(seconds: number, onSpent: () => void): Disposable {
  // The first reading waits for the first poll: `process` takes longer to load than most models take to run.
  let before: number | undefined;
  let spent = 0;
  const timer = setInterval(() => {
    const now = processorSeconds();
    // A script has one thread, so more than the time between two polls is the work of other threads.
    spent += Math.min(now - (before ?? now), POLL_MILLISECONDS / 1000);
    before = now;
    if (spent <= seconds) return;
    clearInterval(timer);
    onSpent();
  }, POLL_MILLISECONDS);
  return { [Symbol.dispose]: () => clearInterval(timer) };
}
