// What a command line needs Deno's permission for. Left alone, Deno would ask again for each source file that is loaded.
// This file is loaded with no permission at all, so it may only have static imports.
import { ArcstackError, messageOf, quote } from "../base/errors.ts";
import { printNote } from "../io/messages.ts";
import { folderOf, pathOfUrl } from "../io/path.ts";

/** One permission: how to ask for it, the flag that grants it, and why it is needed. */
export interface Need {
  descriptor: Deno.PermissionDescriptor;
  flag: string;
  /** Completes the sentence "This command needs to ...". */
  purpose: string;
}

export const MOST_QUESTIONS = 3;

const READ: Need = { descriptor: { name: "read" }, flag: "--allow-read", purpose: "read files" };

/** A program that may start Deno can do anything, so this is asked for only where the line says so. */
export function runDenoNeed(purpose: string): Need {
  return { descriptor: { name: "run", command: Deno.execPath() }, flag: "-A", purpose };
}

export function isGranted(descriptor: Deno.PermissionDescriptor): boolean {
  return Deno.permissions.querySync(descriptor).state === "granted";
}

/** The values of -o and --output, before the command's own parser can be loaded. */
function outputsIn(args: string[]): string[] {
  const outputs = args.flatMap((argument, i) => {
    if (argument === "-o" || argument === "--output") return args[i + 1] ?? [];
    return /^(?:-o|--output=)(.+)/s.exec(argument)?.[1] ?? [];
  });
  return outputs.filter((path) => path !== "-").map((path) => /^file:/i.test(path) ? pathOfUrl(path) : path);
}

/** A need for one folder or host names it. For several it covers all, so that it stays one question. */
function needFor(name: "write" | "net", scopes: string[], purpose: string): Need[] {
  const distinct = [...new Set(scopes)];
  if (distinct.length === 0) return [];
  const descriptorOf = (scope?: string) => name === "write" ? { name, path: scope } : { name, host: scope };
  const unmet = distinct.filter((scope) => !isGranted(descriptorOf(scope)));
  return [{
    descriptor: descriptorOf(unmet.length > 1 ? undefined : unmet[0] ?? distinct[0]),
    // Deno's flags have no way to write a comma in a name.
    flag: distinct.some((scope) => scope.includes(",")) ? `--allow-${name}` : `--allow-${name}=${distinct.join(",")}`,
    purpose: `${purpose} ${distinct.map(quote).join(" and ")}`,
  }];
}

/** A file is written under a temporary name, so its whole folder is needed. */
function folderToWrite(command: string, output: string): string {
  const isFolder = command === "simulate" && !/\.\w+$/.test(output);
  return isFolder ? output : folderOf(output) || ".";
}

function opensWindowAgain([command]: string[]): boolean {
  return command === "repl" || (command === "view" && typeof Deno.UnsafeWindowSurface !== "function");
}

/** All that a command line needs, whether it has been granted or not. */
export function needsOf(args: string[]): Need[] {
  const [command] = args;
  const ffi = (flag: string, purpose: string): Need => ({ descriptor: { name: "ffi" }, flag, purpose });
  if (opensWindowAgain(args)) {
    return [READ, ffi("-A", "load system libraries"), runDenoNeed("start Deno again with all permissions")];
  }

  const outputs = outputsIn(args);
  const urls = args.flatMap((argument) => /(?:^|=)(https?:\/\/.*)/i.exec(argument)?.[1] ?? []);
  const needs = [
    READ,
    ...needFor("net", urls.flatMap((url) => URL.parse(url)?.host ?? []), "download from"),
    ...needFor("write", outputs.map((output) => folderToWrite(command, output)), "write in"),
  ];
  if (outputs.some((output) => /\.(mp4|webm)$/i.test(output))) {
    needs.push({ descriptor: { name: "run", command: "ffmpeg" }, flag: "--allow-run=ffmpeg", purpose: "run ffmpeg" });
  }
  if (command === "view") needs.push(ffi("--allow-ffi --unstable-webgpu", "load GLFW"));
  return needs;
}

/** Someone who allowed reading only here and in arcstack's folder meant that, and is not asked for more. */
function mayReadEnough(): boolean {
  const ownFolder = new URL("../", import.meta.url);
  const paths = ownFolder.protocol === "file:" ? [".", ownFolder] : ["."];
  return paths.every((path) => isGranted({ name: "read", path }));
}

/** The needs that Deno would ask about. It asks only if standard input and standard error are a terminal. */
export function openNeeds(needs: Need[]): Need[] {
  if (!Deno.stdin.isTerminal() || !Deno.stderr.isTerminal()) return [];
  const isOpen = (need: Need): boolean => Deno.permissions.querySync(need.descriptor).state === "prompt";
  return needs.filter((need) => isOpen(need) && !(need === READ && mayReadEnough()));
}

function purposesOf(needs: Need[]): string {
  const purposes = needs.map(({ purpose }) => purpose);
  return purposes.length === 1 ? purposes[0] : `${purposes.slice(0, -1).join(", ")} and ${purposes.at(-1)}`;
}

/** Deno's flags for all the needs. */
export function flagsFor(needs: Need[]): string[] {
  const flags = needs.map(({ flag }) => flag);
  return flags.includes("-A") ? ["-A"] : flags;
}

/** For a shell, where a folder's name may hold anything. */
function shellText(flags: string[]): string {
  const isPlain = (flag: string): boolean => !flag.includes("=") || /^[\w=.,:/-]+$/.test(flag);
  return flags.map((flag) => isPlain(flag) ? flag : `'${flag.replaceAll("'", "'\\''")}'`).join(" ");
}

/** The one line for a command that lacks a permission. */
export function missingPermission(args: string[], cause = ""): ArcstackError {
  const needs = needsOf(args);
  // A file may name others in places that the command line does not show.
  const unforeseen = /--allow-\w+/.exec(cause)?.[0];
  const isForeseen = needs.some(({ descriptor }) => !isGranted(descriptor));
  if (unforeseen && !isForeseen) {
    const flags = [...flagsFor(needs).filter((flag) => !flag.startsWith(unforeseen)), unforeseen];
    const what = /Requires (\w+ access[^\n]*?), run again/.exec(cause)?.[1] ?? "another permission";
    return new ArcstackError(`${args[0]} also needs ${what}. Start it with: deno run ${shellText(flags)}`);
  }
  return new ArcstackError(
    `${args[0]} needs to ${purposesOf(needs)}. Start it with: deno run ${shellText(flagsFor(needs))}`,
  );
}

/** Whether a failure comes from a permission that Deno refused. Only its words survive an import or a worker. */
export function isPermissionFailure(error: unknown): boolean {
  return error instanceof Deno.errors.NotCapable || /Requires \w+ access.*--allow-/.test(messageOf(error));
}

/** Says in one line what is needed, and lets Deno ask for each of `questions`. */
export function askFor(args: string[], needs: Need[], questions: Need[]): void {
  printNote(`arcstack ${args[0]} needs to ${purposesOf(needs)}. Deno will ask for that.`);
  for (const { descriptor } of questions) {
    if (Deno.permissions.requestSync(descriptor).state !== "granted") throw missingPermission(args);
  }
}
