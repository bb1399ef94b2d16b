// Deno's REPL ends a statement at any line where brackets balance. A script's statements often go on past one.

const GAP = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*/y;
const QUOTED = /"(?:\\[^]|[^"\\\n])*"|'(?:\\[^]|[^'\\\n])*'|`(?:\\[^]|[^`\\])*`/y;
const PATTERN = /\/(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n[])+\/\w*/y;
const WORD_OR_SIGN = /\.?\d[\w.]*|[\w$]+|\+\+|--|=>|[=!<>]=+|[^]/y;

/** Words that a statement cannot end with, and words that one cannot start with. */
const LEADS_ON = ["else", "do", "try", "catch", "finally", "await", "new"], FOLLOWS_ON = ["else", "catch", "finally"];
/** Words whose round brackets are followed by a body. */
const HEADS = ["if", "for", "while", "switch", "catch"];
/** Words that are followed, sooner or later, by a body in braces. */
const DECLARES = ["function", "class", "interface", "enum", "namespace"];

interface Token {
  text: string;
  /** The space and comments before it. */
  gap: string;
}

function isOperator({ text, gap }: Token): boolean {
  // Without a space before it, ">" closes a type such as Array<number>.
  return text === ">" ? gap !== "" : /^([-+*/%&|^?:,.=<]|=>|[=!<>]=+)$/.test(text);
}

/** The last token has no text, and holds the gap at the end. */
function tokensOf(source: string): Token[] {
  const tokens: Token[] = [];
  let at = 0;
  const take = (pattern: RegExp): string => {
    pattern.lastIndex = at;
    const found = pattern.exec(source)?.[0] ?? "";
    at += found.length;
    return found;
  };
  while (tokens.at(-1)?.text !== "") {
    const gap = take(GAP), last = tokens.at(-1);
    const wantsValue = !last || isOperator(last) || /^([([{;!]|return)$/.test(last.text);
    tokens.push({ gap, text: take(QUOTED) || (wantsValue && take(PATTERN)) || take(WORD_OR_SIGN) });
  }
  return tokens;
}

/** Whether `next`, on a new line, belongs to `statement`: the tokens so far that stand outside brackets. */
function continues(statement: Token[], next: Token, afterNext?: Token): boolean {
  const words = statement.map(({ text }) => text), last = statement.at(-1);
  if (!last || next.text === "") return false;
  if (FOLLOWS_ON.includes(next.text)) return true;
  if (words[0] === "do") return !(words.at(-3) === "while" || words.at(-4) === "while");
  if (last.text === ";") return false;
  // A keyword after a dot is a property, as in promise.catch(...).
  const isKeyword = (index: number, among: string[]) => among.includes(words.at(index)!) && words.at(index - 1) !== ".";
  if (isOperator(last) || isKeyword(-1, LEADS_ON)) return true;
  if (last.text === ")" && (isKeyword(-3, HEADS) || (isKeyword(-3, ["await"]) && words.at(-4) === "for"))) return true;
  if (next.text === "{") return last.text !== "}" && words.some((_, index) => isKeyword(index, DECLARES));
  // "-1" and "/a/" on a line of their own are values; "- 1" and "/ a" go on with a sum.
  return /^[-+/]$/.test(next.text) ? Boolean(afterNext?.gap) : isOperator(next);
}

/** Joins the lines that belong to one statement. Those within brackets stay as they are. */
export function joinContinuedLines(text: string): string {
  const tokens = tokensOf(text.replace(/\r\n?/g, "\n"));
  let joined = "", depth = 0, statement: Token[] = [];
  tokens.forEach((token, index) => {
    let { gap } = token;
    if (depth === 0 && gap.includes("\n")) {
      if (continues(statement, token, tokens[index + 1])) {
        // Before "else" or the "while" of a "do", the line's end may have stood for a semicolon.
        const endsBody = /^(else|while)$/.test(token.text) && !/^([;}]|else|do)$/.test(statement.at(-1)!.text);
        gap = endsBody && (token.text === "else" || statement[0].text === "do") ? "; " : " ";
      } else {
        statement = [];
      }
    }
    if (/^[)\]}]$/.test(token.text)) depth = Math.max(0, depth - 1);
    if (depth === 0) statement.push(token);
    if (/^[([{]$/.test(token.text)) depth++;
    joined += gap + token.text;
  });
  return joined;
}
