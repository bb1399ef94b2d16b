// Deno's REPL ends a statement at any line where brackets balance. A script's statements often go on past one.

const GAP = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*/y;
const QUOTED = /"(?:\\[^]|[^"\\\n])*"|'(?:\\[^]|[^'\\\n])*'/y;
const PATTERN = /\/(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n[])+\/\w*/y;
const WORD_OR_SIGN = /\.?\d[\w.]*|[\w$]+|\+\+|--|=>|[=!<>]=+|[^]/y;

/** Words that a statement cannot start with, and words that one cannot end with. */
const FOLLOWS_ON = ["else", "catch", "finally", "extends", "implements", "instanceof", "in"];
const LEADS_ON = [...FOLLOWS_ON, "do", "try", "await", "new", "as", "satisfies"];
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

/** The template that starts at `start`, with those nested in it; empty if there is none, or it is never closed. */
function templateAt(source: string, start: number): string {
  if (source[start] !== "`") return "";
  const closers = ["`"];
  for (let at = start + 1; at < source.length; at++) {
    const character = source[at];
    const closer = closers.at(-1);
    if (character === "\\") at++;
    else if (character === closer) closers.pop();
    else if (character === "{" && (closer === "}" || (closer === "`" && source[at - 1] === "$"))) closers.push("}");
    else if (closer === "}" && "`'\"".includes(character)) closers.push(character);
    if (closers.length === 0) return source.slice(start, at + 1);
  }
  return "";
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
    const gap = take(GAP);
    const last = tokens.at(-1);
    const wantsValue = !last || isOperator(last) || /^([([{;!]|return)$/.test(last.text);
    const template = templateAt(source, at);
    at += template.length;
    tokens.push({ gap, text: template || take(QUOTED) || (wantsValue && take(PATTERN)) || take(WORD_OR_SIGN) });
  }
  return tokens;
}

/** Whether `next`, on a new line, belongs to `statement`: the tokens so far that stand outside brackets. */
function continues(statement: Token[], next: Token, afterNext?: Token): boolean {
  const words = statement.map(({ text }) => text);
  const last = statement.at(-1);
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

/** Whether a bracket or a template seems to be open at the end. The tokens are rough, so this can err. */
export function seemsUnfinished(text: string): boolean {
  const words = tokensOf(text).map(({ text }) => text);
  const count = (pattern: RegExp): number => words.filter((word) => pattern.test(word)).length;
  return count(/^[([{]$/) > count(/^[)\]}]$/) || words.includes("`");
}

/** Deno's REPL would run the later lines of a block comment as code. */
function withoutLongComments(gap: string): string {
  return gap.replace(/\/\/.*|\/\*[^]*?\*\/\s*/g, (comment) => comment.includes("\n") ? "\n" : comment);
}

/** Joins the lines that belong to one statement, and drops comments of several. Lines within brackets stay apart. */
export function joinContinuedLines(text: string): string {
  const tokens = tokensOf(text.replace(/^#!.*/, "").replace(/\r\n?/g, "\n"));
  let joined = "";
  let depth = 0;
  let statement: Token[] = [];
  tokens.forEach((token, index) => {
    let gap = withoutLongComments(token.gap);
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
