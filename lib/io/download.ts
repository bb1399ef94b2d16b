// Asks a server for a file, and asks again if the server is busy.
import { ArcstackError, messageOf } from "../base/errors.ts";
import { systemError } from "./system_error.ts";

const ATTEMPTS = 4;
/** The wait doubles after each attempt, unless the server names one. */
const FIRST_WAIT_SECONDS = 0.5;
const LONGEST_WAIT_SECONDS = 10;

/** The server has no such file for us. That is not only 404: a storage service answers 403 for a name that it lacks. */
export class NotOnServerError extends ArcstackError {}

/** The error for a request or a transfer that broke off. */
export function downloadError(error: unknown, file: string): ArcstackError {
  if (error instanceof ArcstackError || error instanceof Deno.errors.NotCapable) {
    return systemError(error, "read", file);
  }
  return new ArcstackError(`cannot download: ${messageOf((error as Error).cause ?? error)}`, { file });
}

function isTemporary(status: number): boolean {
  return status === 408 || status === 429 || status >= 500;
}

/** The seconds that `Retry-After` asks for. It holds a number or a date. */
function requestedWait({ headers }: Response): number | undefined {
  const value = headers.get("retry-after") ?? "";
  if (/^\d+(\.\d+)?$/.test(value)) return Number(value);
  const date = Date.parse(value);
  return Number.isNaN(date) ? undefined : Math.max(0, Math.ceil((date - Date.now()) / 1000));
}

function answerOf({ status }: Response): string {
  const meanings: Record<number, string> = {
    401: "it needs a login",
    403: "access is forbidden",
    408: "the request took too long",
    429: "too many requests",
  };
  const meaning = status >= 500 ? "it has a fault, or is overloaded" : meanings[status];
  return `cannot download: the server answered ${status}${meaning ? ` (${meaning})` : ""}`;
}

/** A successful response, whose body is still to be read. `file` is the name for messages. */
export async function requestFile(url: URL, file: string): Promise<Response> {
  for (let attempt = 1;; attempt++) {
    const response = await fetch(url).catch((error) => {
      throw downloadError(error, file);
    });
    if (response.ok) return response;
    await response.body?.cancel().catch(() => {});

    // Give up if asking again cannot help, or would take too long.
    const answer = answerOf(response);
    if (!isTemporary(response.status)) throw new NotOnServerError(`${answer}. Check the URL.`, { file });
    const seconds = requestedWait(response) ?? FIRST_WAIT_SECONDS * 2 ** (attempt - 1);
    if (seconds > LONGEST_WAIT_SECONDS) {
      throw new ArcstackError(`${answer}, and asks for a wait of ${seconds} s. Try again then.`, { file });
    }
    if (attempt === ATTEMPTS) throw new ArcstackError(`${answer} after ${ATTEMPTS} tries. Try again later.`, { file });
    await new Promise((resolve) => setTimeout(resolve, seconds * 1000));
  }
}
