/** One job, done by us and by a peer on the same input. */
export interface Contest extends Partial<AsyncDisposable> {
  ours(): unknown;
  /** A peer that runs in another process returns its own time, as `{ milliseconds }`; so may `ours`. */
  theirs(): unknown;
  /** Throws unless the results of the two agree. It gets what they returned. */
  agree(ours: unknown, theirs: unknown): void | Promise<void>;
  rounds?: number;
}

/** A row of the table. A file in bench/ exports `rows`. */
export interface Row {
  work: string;
  peer: string;
  floor: number;
  goal: number;
  prepare(): Contest | Promise<Contest>;
}

async function timed(job: () => unknown): Promise<{ result: unknown; milliseconds: number }> {
  const start = performance.now();
  const result = await job();
  const elapsed = performance.now() - start;
  return { result, milliseconds: (result as { milliseconds?: number } | undefined)?.milliseconds ?? elapsed };
}

/** Alternates the two sides and keeps each one's best time, which a busy machine disturbs least. */
export async function race(row: Pick<Row, "prepare">): Promise<{ ours: number; theirs: number }> {
  const contest = await row.prepare();
  const best = { ours: Infinity, theirs: Infinity };
  try {
    for (let round = 0; round < (contest.rounds ?? 9); round++) {
      const ours = await timed(contest.ours);
      const theirs = await timed(contest.theirs);
      if (round === 0) await contest.agree(ours.result, theirs.result);
      best.ours = Math.min(best.ours, ours.milliseconds);
      best.theirs = Math.min(best.theirs, theirs.milliseconds);
    }
  } finally {
    await contest[Symbol.asyncDispose]?.();
  }
  return best;
}

/** Prints rows of a Markdown table. A bench file calls this when it is run by itself. */
export async function report(rows: Row[]): Promise<void> {
  for (const row of rows) {
    const { ours, theirs } = await race(row);
    const ratio = theirs / ours;
    const verdict = ratio >= row.goal ? "goal met" : ratio >= row.floor ? "above floor" : "UNDER FLOOR";
    const times = [ours, theirs].map((time) => `${Number(time.toPrecision(3))} ms`).join(" | ");
    console.log(
      `| ${row.work} | ${row.peer} | ${times} | ${ratio.toFixed(1)}x | ${row.floor}x, ${row.goal}x: ${verdict} |`,
    );
  }
}
