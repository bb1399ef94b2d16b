// Gathers the doc comments of all that mod.ts exports into the file that `help()` reads. With --check it only compares.
// deno-lint-ignore-file no-explicit-any -- `deno doc --json` has no published types.
import type { Topic } from "../lib/api/help.ts";
import { ROOT, runDeno, writeOrCheck } from "./support.ts";

type Declared = { name: string; declarations: any[] };
/** A type, and the file whose imports give its names their meaning. */
type Mention = [type: any, file: string];

const modules = new Map<string, Promise<Declared[]>>();

function symbolsOf(file: string): Promise<Declared[]> {
  if (!modules.has(file)) {
    const args = ["doc", "--quiet", "--json", "--private", file];
    modules.set(file, runDeno(args).then((json) => JSON.parse(json).nodes[file].symbols));
  }
  return modules.get(file)!;
}

function typeText(type: any): string {
  const { kind, value, repr } = type ?? {};
  const list = (types: any[], between: string) => types.map(typeText).join(between);
  if (kind === "union") return list(value, " | ");
  if (kind === "intersection") return list(value, " & ");
  if (kind === "array") return `${typeText(value)}[]`;
  if (kind === "tuple") return `[${list(value, ", ")}]`;
  if (kind === "parenthesized") return `(${typeText(value)})`;
  if (kind === "rest") return `...${typeText(value)}`;
  if (kind === "typeOperator") return `${value.operator} ${typeText(value.tsType)}`;
  if (kind === "literal" && value.kind === "string") return JSON.stringify(value.string);
  if (kind === "typeRef" && value.typeParams) return `${value.typeName}<${list(value.typeParams, ", ")}>`;
  if (kind === "fnOrConstructor") return `${parameterText(value.params)} => ${typeText(value.tsType)}`;
  if (kind === "typeLiteral") return `{ ${(value.properties ?? []).map(propertyText).join("; ")} }`;
  return repr || "...";
}

function propertyText({ name, optional, tsType }: any): string {
  return `${name}${optional ? "?" : ""}: ${typeText(tsType)}`;
}

function parameterText(parameters: any[] = []): string {
  const one = ({ kind, name = "options", optional, arg, left }: any): string =>
    kind === "rest" ? `...${one(arg)}` : kind === "assign" ? `${one(left)}?` : `${name}${optional ? "?" : ""}`;
  return `(${parameters.map(one).join(", ")})`;
}

/** The properties of one of our own interfaces, with those that it inherits. */
async function propertiesOf([type, file]: Mention): Promise<any[]> {
  if (type?.kind !== "typeRef") return [];
  const { typeName, typeParams, resolution } = type.value;
  if (typeName === "Pick" || typeName === "Omit") {
    const isNamed = ({ name }: any): boolean => typeText(typeParams[1]).includes(`"${name}"`);
    return (await propertiesOf([typeParams[0], file])).filter((property) =>
      isNamed(property) === (typeName === "Pick")
    );
  }
  if (resolution?.kind === "import") file = new URL(resolution.specifier, file).href;
  if (!file.startsWith(ROOT.href) || file.includes("/deps/")) return [];
  const found = (await symbolsOf(file)).find(({ name }) => name === typeName)?.declarations[0];
  return found?.kind === "interface" ? ownAndInherited(found) : [];
}

async function ownAndInherited({ def, location }: any): Promise<any[]> {
  const all = [...def.properties ?? []];
  for (const base of def.extends ?? []) all.push(...await propertiesOf([base, location.filename]));
  return all.filter(({ name }, index) => all.findIndex((other) => other.name === name) === index);
}

/** The properties of a call's options: its last parameter, if that has a type named for settings or keys. */
function optionsOf(parameters: any[] = [], file: string): Promise<any[]> {
  const last = parameters.at(-1);
  const json = JSON.stringify(last ?? {});
  let found: unknown;
  JSON.parse(json, (_, value) => {
    if (value?.kind === "typeRef" && /(Options|Keyframes|Keys)$/.test(value.value.typeName)) found = value;
    return value;
  });
  return propertiesOf([found, file]);
}

function topic(name: string, usage: string, kind: Topic["kind"], { jsDoc }: any, properties: any[] = []): Topic {
  const example = jsDoc?.tags?.find((tag: any) => tag.kind === "example")?.doc.replace(/^(```|import ).*\n?/gm, "");
  const fields = properties.map((property): [string, string] => [propertyText(property), property.jsDoc?.doc ?? ""]);
  const text = jsDoc?.doc?.trim() ?? "";
  return { name, usage, kind, text, fields: fields.length > 0 ? fields : undefined, example: example?.trim() };
}

async function memberTopics(owner: string, { def, location }: any): Promise<Topic[]> {
  const members = [...def.properties ?? [], ...def.methods ?? []].filter((member) =>
    /^\w+$/.test(member.name) && member.kind !== "setter" && member.jsDoc?.doc
  );
  // Of a method's overloads, the last one has the whole explanation.
  const distinct = new Map(members.map((member) => [member.name, member]));
  return await Promise.all([...distinct.values()].map(async (member) => {
    const name = `${member.isStatic ? owner : owner.toLowerCase()}.${member.name}`;
    const parameters = (member.functionDef ?? member).params;
    const usage = member.kind === "method" ? name + parameterText(parameters) : name;
    const kind = member.isStatic ? "value" : "member";
    return topic(name, usage, kind, member, await optionsOf(parameters, location.filename));
  }));
}

async function topicsOf({ name, declarations: [declaration] }: Declared): Promise<Topic[]> {
  const { kind, def, location: { filename } } = declaration;
  if (kind === "function") {
    return [topic(name, name + parameterText(def.params), "value", declaration, await optionsOf(def.params, filename))];
  }
  if (kind === "variable") return [topic(name, name, "value", declaration, await propertiesOf([def.tsType, filename]))];
  if (kind === "typeAlias") return [topic(name, `${name} = ${typeText(def.tsType)}`, "type", declaration)];
  // An error class has nothing to call, but is in scope for `instanceof`.
  if (kind === "class" && def.extends === "Error") return [topic(name, name, "value", declaration)];
  if (!def.methods?.length) return [topic(name, name, "type", declaration, await ownAndInherited(declaration))];
  const made = def.constructors?.find((constructor: any) => constructor.jsDoc?.doc);
  const itself = made
    ? topic(
      name,
      `new ${name}${parameterText(made.params)}`,
      "value",
      declaration,
      await optionsOf(made.params, filename),
    )
    : topic(name, name, "type", declaration);
  return [itself, ...await memberTopics(name, declaration)];
}

const exported = (await symbolsOf(new URL("mod.ts", ROOT).href)).filter(({ declarations: [first] }) =>
  first.declarationKind === "export" && first.def
);
const topics: Topic[] = [];
for (const symbol of exported) topics.push(...await topicsOf(symbol));
// What is in scope comes first, and a scene's members before those of the things that it returns.
const rank = ({ name, kind }: Topic): number => kind === "value" ? 0 : name.startsWith("scene.") ? 1 : 2;
const text = await runDeno(
  ["fmt", "--ext=json", "-"],
  JSON.stringify(topics.sort((a, b) => rank(a) - rank(b)), null, 2),
);

writeOrCheck("api/help_topics.json", text);
