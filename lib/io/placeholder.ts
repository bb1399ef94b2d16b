// Recognises what often arrives in place of a file: a web page, or the pointer that Git LFS keeps for a large file.
import { UnavailableError } from "./system_error.ts";
import { decodeText, isWideText } from "./text.ts";

/** How much of the start of a file is examined. */
export const HEAD_BYTES = 4096;

const LFS_POINTER = /^version https:\/\/(git-lfs|hawser)\./;
/** White space, a comment or an XML declaration. Any of them may come before the first tag. */
const PROLOGUE = /^(\s+|<!--.*?-->|<\?.*?\?>)/s;
const PAGE_START = /^<(!doctype\s+html[\s>]|html[\s>]|head>\s*<(meta|title|link|script)[\s>])/i;
/** An XML format could start with one of these too. So they count only if the server says that it sends HTML. */
const FRAGMENT_START = /^<(head|body|meta|title|script|style|div|center|h1|h2|p|pre|a|b|br)[\s>/]/i;

/** Pages that show a file, and where the file itself is. The last rule is for GitHub on a company's own server. */
const PAGE_RULES: [RegExp, string][] = [
  [/^https?:\/\/(?:www\.)?github\.com\/([^/]+\/[^/]+)\/blob\//, "https://raw.githubusercontent.com/$1/"],
  [/^(https?:\/\/(?:huggingface|hf)\.co(?:\/[^/]+){1,3}?)\/blob\//, "$1/resolve/"],
  [/\/-\/blob\//, "/-/raw/"],
  [/^(https?:\/\/[^/]+\/[^/]+\/[^/]+)\/blob\//, "$1/raw/"],
];

/** Addresses that give a Git LFS pointer, and where the large file is. */
const POINTER_RULES: [RegExp, string][] = [
  [/^https?:\/\/raw\.githubusercontent\.com\//, "https://media.githubusercontent.com/media/"],
  [/^(https?:\/\/(?:huggingface|hf)\.co(?:\/[^/]+){1,3}?)\/raw\//, "$1/resolve/"],
];

/** What is known of where some bytes came from. */
export interface Provenance {
  name: string;
  /** For a download, the address after any redirect. */
  url?: URL;
  /** For a download, the server's `Content-Type`. */
  contentType?: string;
}

/** The address that the first matching rule makes. */
function rewritten(url: URL, rules: [RegExp, string][]): string | undefined {
  const address = url.origin + url.pathname;
  const rule = rules.find(([pattern]) => pattern.test(address));
  return rule && address.replace(...rule);
}

function isPage(text: string, contentType = ""): boolean {
  while (PROLOGUE.test(text)) text = text.replace(PROLOGUE, "");
  return PAGE_START.test(text) || (/^text\/html/i.test(contentType) && FRAGMENT_START.test(text));
}

function pageAdvice(url?: URL): string {
  if (!url) return 'Download it again, from the "raw" or "download" link of that page.';
  const raw = rewritten(url, PAGE_RULES);
  return raw ? `Use ${raw}` : "Check the URL, and that the server asks for no login.";
}

function pointerAdvice(url?: URL): string {
  if (!url) return 'Fetch that with "git lfs pull".';
  const media = rewritten(url, POINTER_RULES);
  return media ? `Use ${media}` : 'Clone the repository, and run "git lfs pull".';
}

/** The error to give if a file that starts with these bytes is a web page or a Git LFS pointer. */
export function placeholderError(bytes: Uint8Array, from: Provenance): UnavailableError | undefined {
  // A binary file may have any text in its header, but it has zeros too.
  const head = bytes.subarray(0, HEAD_BYTES);
  if (head.includes(0) && !isWideText(head)) return undefined;
  let text: string;
  try {
    text = decodeText(head);
  } catch {
    // Binary data can start with the mark of an encoding that we refuse.
    return undefined;
  }

  if (LFS_POINTER.test(text)) {
    return new UnavailableError(
      `this is a Git LFS pointer, not the file itself. ${pointerAdvice(from.url)}`,
      from.name,
    );
  }
  if (isPage(text, from.contentType)) {
    return new UnavailableError(`this is an HTML page, not the file itself. ${pageAdvice(from.url)}`, from.name);
  }
  return undefined;
}

/** Returns the bytes, unless they are a web page or a Git LFS pointer. */
export function refusePlaceholder(bytes: Uint8Array, from: Provenance): Uint8Array {
  const error = placeholderError(bytes, from);
  if (error) throw error;
  return bytes;
}
