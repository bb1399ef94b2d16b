// Writes the public types of the option tables: an option_types.ts beside each options.ts in a folder of lib. With
// --check it only compares.
import { existsSync, readdirSync } from "node:fs";
import { posix } from "node:path";
import { defaultText, type OptionEntry, type OptionTable } from "../lib/base/options.ts";
import { LIB, runDeno, writeOrCheck } from "./support.ts";

const HEADING = "// Written by tools/build_option_types.ts from options.ts. Change that file, and run ./dev generate.";
const WIDTH = 120;

const sources = (readdirSync(LIB, { recursive: true }) as string[])
  .map((path) => path.replaceAll("\\", "/"))
  .filter((path) => path.endsWith(".ts") && !/^(kernels|deps)\/|option_types/.test(path));

/** The tables that have a public type, by folder. */
const tablesByFolder = new Map<string, OptionTable[]>();
for (const folder of readdirSync(LIB).sort()) {
  const file = new URL(`${folder}/options.ts`, LIB);
  if (!existsSync(file)) continue;
  const exported = Object.values(await import(file.href)) as OptionTable[];
  const tables = exported.filter((table) => table.type);
  if (tables.length > 0) tablesByFolder.set(folder, tables);
}

/** The file of lib that exports each type. No two files export one name. */
const fileOfType = new Map<string, string>();
for (const path of sources) {
  const text = Deno.readTextFileSync(new URL(path, LIB));
  for (const [, name] of text.matchAll(/^export (?:type|interface) (\w+)/gm)) fileOfType.set(name, path);
}
for (const [folder, tables] of tablesByFolder) {
  for (const { type } of tables) fileOfType.set(type!.name, `${folder}/option_types.ts`);
}

function docComment(text: string, indent: string): string {
  const oneLine = `${indent}/** ${text} */`;
  if (oneLine.length <= WIDTH) return oneLine;
  const lines = text.match(new RegExp(`\\S.{0,${WIDTH - indent.length - 4}}(?=\\s|$)`, "g"))!;
  return [`${indent}/**`, ...lines.map((line) => `${indent} * ${line}`), `${indent} */`].join("\n");
}

function fieldText(name: string, entry: OptionEntry): string {
  const shown = defaultText(entry);
  const help = shown === undefined ? entry.help : `${entry.help} Default: ${shown}.`;
  return `${docComment(help, "  ")}\n  ${name}${entry.required ? "" : "?"}: ${entry.rule.type};`;
}

/** An included table that has a type is extended. The options of any other are written out. */
function partsOf(table: OptionTable): { bases: string[]; fields: [string, OptionEntry][] } {
  const bases: string[] = [];
  const fields: [string, OptionEntry][] = [];
  for (const included of table.includes ?? []) {
    const parts = included.type ? { bases: [included.type.name], fields: [] } : partsOf(included);
    bases.push(...parts.bases);
    fields.push(...parts.fields);
  }
  fields.push(...Object.entries(table.options).filter(([, entry]) => !entry.unlisted));
  return { bases, fields };
}

function interfaceText(table: OptionTable): string {
  const { name, help } = table.type!;
  const { bases, fields } = partsOf(table);
  const extension = bases.length > 0 ? ` extends ${bases.join(", ")}` : "";
  const body = fields.map(([field, entry]) => fieldText(field, entry));
  return [docComment(help, ""), `export interface ${name}${extension} {`, ...body, "}"].join("\n");
}

function importLines(tables: OptionTable[], path: string): string[] {
  const types = tables.map(partsOf).flatMap((
    { bases, fields },
  ) => [...bases, ...fields.map(([, { rule }]) => rule.type)]);
  const names = new Set(types.join(" ").match(/\b[A-Z]\w*/g));
  const imported = [...names].filter((name) => fileOfType.has(name) && fileOfType.get(name) !== path);
  const byFile = Map.groupBy(imported, (name) => posix.relative(posix.dirname(path), fileOfType.get(name)!));
  return [...byFile.keys()].sort().map((file) =>
    `import type { ${byFile.get(file)!.join(", ")} } from "${file.startsWith(".") ? file : `./${file}`}";`
  );
}

for (const [folder, tables] of tablesByFolder) {
  const path = `${folder}/option_types.ts`;
  const text = [[HEADING, ...importLines(tables, path)].join("\n"), ...tables.map(interfaceText)].join("\n\n");
  writeOrCheck(path, await runDeno(["fmt", "--ext=ts", "-"], text));
}
