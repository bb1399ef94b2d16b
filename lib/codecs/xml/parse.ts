import { ArcstackError } from "../../base/errors.ts";
import { checkLimit } from "../../base/limits.ts";
import { SaxesParser } from "../../deps/saxes.ts";

export interface XmlElement {
  name: string;
  /** Has no prototype, so any name is safe to look up. */
  attributes: Record<string, string | undefined>;
  children: XmlElement[];
  /** The text directly inside, joined and not trimmed. */
  text: string;
  line: number;
}

/** XML forbids `--` in a comment, and a comment above the declaration, but people write both and ROS reads them. */
function withoutComments(text: string): string {
  return text.replace(
    /<!\[CDATA\[[^]*?(?:\]\]>|$)|<!--[^]*?(?:(-->)|$)/g,
    (found, commentEnd) => commentEnd ? found.replace(/[^\n]+/g, "") : found,
  );
}

/** The root element of a well-formed document. No entity is ever defined, expanded or fetched. */
export function parseXml(source: string, file?: string): XmlElement {
  const text = withoutComments(source);
  // Blank lines before the declaration are not XML, but editors and templates leave them.
  const start = Math.max(0, text.search(/\S/));
  const skipped = text.slice(0, start).split("\n").length - 1;
  const parser = new SaxesParser();
  const place = () => ({ file, line: parser.line + skipped });
  const open: XmlElement[] = [{ name: "", attributes: {}, children: [], text: "", line: 0 }];
  let line = 0;
  let count = 0;
  let ended = false;
  const addText = (piece: string): void => void (open[open.length - 1].text += piece);
  parser.on("error", ({ message }) => {
    const cause = message.replace(/^\d+:\d+: /, "").replace(/\.$/, "").slice(0, 200);
    const advice = ended ? "Is the file cut short?" : "Mend the markup there.";
    throw new ArcstackError(`this is not well-formed XML: ${cause}. ${advice}`, place());
  });
  parser.on("doctype", (declaration) => {
    if (!/<!ENTITY/i.test(declaration)) return;
    throw new ArcstackError("XML entities are not expanded. Write their values out, and remove the DOCTYPE.", place());
  });
  parser.on("opentagstart", () => line = place().line - (parser.column === 0 ? 1 : 0));
  parser.on("opentag", ({ name, attributes }) => {
    checkLimit("nesting", open.length, place());
    checkLimit("nodes", ++count, place());
    const element = { name, attributes: attributes as Record<string, string>, children: [], text: "", line };
    open[open.length - 1].children.push(element);
    open.push(element);
  });
  parser.on("closetag", () => open.pop());
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.write(text.slice(start));
  ended = true;
  parser.close();
  return open[0].children[0];
}
