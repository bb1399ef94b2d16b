// Prints the doc comments, which tools/build_help.ts gathers into help_topics.json.
import { quote } from "../base/errors.ts";
import { suggestion } from "../base/suggestions.ts";
import { checkArgumentCount } from "../io/extra_arguments.ts";
import gathered from "./help_topics.json" with { type: "json" };

export interface Topic {
  /** A name that mod.ts exports, or a member's with its owner first: `scene.rmul`. */
  name: string;
  usage: string;
  kind: "value" | "member" | "type";
  text: string;
  /** An options object's or a type's properties, each with its type and its comment. */
  fields?: [declaration: string, text: string][];
  example?: string;
}

const TOPICS = gathered as Topic[];
const WIDTH = 100;

function wrapped(text: string, indent: string): string {
  const line = new RegExp(`(.{1,${WIDTH - indent.length}}|\\S+)(?:\\s+|$)`, "g");
  return text.split("\n\n").map((paragraph) => paragraph.replaceAll("\n", " ").replace(line, `${indent}$1\n`).trimEnd())
    .join("\n\n");
}

function ownerOf({ name, kind }: Topic): string {
  return kind === "member" ? name.split(".")[0] : "";
}

function summaryLine({ usage, text }: Topic): string {
  const sentence = text.replaceAll("\n", " ").split(/(?<=[.:;])\s/)[0].replace(/[:;]$/, ".");
  const line = `  ${usage.padEnd(36)}  ${sentence}`;
  return line.length <= WIDTH ? line : `${line.slice(0, WIDTH - 2).replace(/,?\s\S*$/, "")}...`;
}

function overview(): string {
  const groups = Map.groupBy(TOPICS.filter(({ kind }) => kind !== "type"), ownerOf);
  const types = TOPICS.filter(({ kind }) => kind === "type").map(({ name }) => name);
  return [
    ...[...groups].map(([owner, topics]) => [owner || "In scope", ...topics.map(summaryLine)].join("\n")),
    `Types\n${wrapped(types.join(", "), "  ")}`,
    'help("rmul") explains one call with an example. Angles are radians: deg(90) converts.',
    "In the REPL, Matrix4, Vector3 and Quaternion of three.js are in scope too.",
  ].join("\n\n");
}

function explanation({ name, usage, text, fields, example }: Topic): string {
  const members = TOPICS.filter((topic) => ownerOf(topic) === name.toLowerCase());
  return [
    `${usage}\n${wrapped(text, "  ")}`,
    fields?.map(([field, text]) => `${wrapped(field, "  ")}\n${wrapped(text, "      ")}`.trimEnd()).join("\n"),
    members.map(summaryLine).join("\n"),
    example && `Example\n${example.replace(/^/gm, "  ")}`,
  ].filter(Boolean).join("\n\n");
}

/** What `help` prints. */
export function helpText(subject?: string): string {
  if (subject === undefined) return overview();
  const wanted = subject.trim().replace(/\(.*$/, "");
  const bare = ({ name }: Topic): string => name.split(".").at(-1)!;
  const matching = (fold: (name: string) => string): Topic[] =>
    TOPICS.filter((topic) => [topic.name, bare(topic)].map(fold).includes(fold(wanted)));
  const found = [matching(String), matching((name) => name.toLowerCase())].find((topics) => topics.length > 0);
  if (found) return found.map(explanation).join("\n\n");
  return `There is no help on ${quote(wanted)}.${suggestion(wanted, TOPICS.map(bare))} help() lists all there is.`;
}

/**
 * Prints a list of the whole API, or explains one call with an example. It takes a name, or the thing itself.
 *
 * @example
 * ```ts
 * import { help } from "../../mod.ts";
 * help("rmul");
 * ```
 */
export function help(subject?: string | object): void {
  checkArgumentCount("help", 1, arguments);
  if (typeof subject === "function") subject = subject.name;
  console.log(helpText(typeof subject === "string" ? subject : subject?.constructor.name));
}
