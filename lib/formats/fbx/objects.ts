import { ArcstackError, quote, type Warn } from "../../base/errors.ts";
import type { InputFile } from "../../io/input.ts";
import type { Vec3 } from "../../math/vector.ts";
import { child, type FbxRecord, numbersIn, type Value } from "./records.ts";

type Properties = Map<string, Value[]>;

function propertiesOf(record: FbxRecord | undefined): Properties {
  return new Map(child(record, "Properties70")?.children.map(({ values }) => [String(values[0]), values.slice(4)]));
}

/** A connection from one object to another, or to one of its properties. */
interface Link {
  object: FbxObject;
  property?: string;
}

export class FbxObject {
  readonly name: string;
  /** Such as Model or Deformer, and then such as Mesh or Skin. */
  readonly kind: string;
  readonly variety: string;
  readonly sources: Link[] = [];
  readonly #properties: Properties;

  constructor(readonly record: FbxRecord, readonly file: string, readonly defaults?: Properties) {
    this.name = String(record.values[1] ?? "").replace(/^\w*::/, "");
    this.kind = record.name;
    this.variety = String(record.values[2]);
    this.#properties = propertiesOf(record);
  }

  numbers(name: string, fallback: number[]): number[] {
    const values = this.#properties.get(name) ?? this.defaults?.get(name) ?? fallback;
    const numbers = fallback.map((_, i) => Number(values[i]));
    if (numbers.every(Number.isFinite)) return numbers;
    throw new ArcstackError(
      `expected numbers in the ${name} of ${quote(this.name)}, found ${quote(values.join())}.`,
      this,
    );
  }

  vector(name: string, fallback = 0): Vec3 {
    return this.numbers(name, [fallback, fallback, fallback]) as Vec3;
  }

  number(name: string, fallback = 0): number {
    return this.numbers(name, [fallback])[0];
  }

  /** The objects of a kind or variety that are connected to this one or, if it is named, to its property. */
  linked(type: string, property?: string): FbxObject[] {
    return this.sources.filter((link) => link.property === property).map(({ object }) => object)
      .filter(({ kind, variety }) => kind === type || variety === type);
  }
}

export interface FbxDocument {
  objects: FbxObject[];
  settings: FbxObject;
  file: InputFile;
  warn: Warn;
}

/** The objects of a file, with their connections made. */
export function documentOf(root: FbxRecord, file: InputFile, warn: Warn): FbxDocument {
  const [version] = numbersIn(child(root, "FBXHeaderExtension"), "FBXVersion");
  const place = { file: file.name };
  if (version < 7000) {
    throw new ArcstackError(`this is FBX ${version / 1000}. Save it as FBX 7 (2011) or later.`, place);
  }
  for (const name of ["Objects", "Connections"]) {
    if (!child(root, name)) throw new ArcstackError(`expected FBX, found no ${name}. Is the file cut short?`, place);
  }
  const templates = new Map(
    child(root, "Definitions")?.children.map((type) => [type.values[0], propertiesOf(child(type, "PropertyTemplate"))]),
  );
  const objects = new Map(
    child(root, "Objects")!.children.map((
      record,
    ) => [record.values[0], new FbxObject(record, file.name, templates.get(record.name))]),
  );
  for (const { values: [, from, to, property] } of child(root, "Connections")!.children) {
    const object = objects.get(from);
    if (object) {
      objects.get(to)?.sources.push({ object, property: property === undefined ? undefined : String(property) });
    }
  }
  const settings = new FbxObject(child(root, "GlobalSettings") ?? root, file.name);
  return { objects: [...objects.values()], settings, file, warn };
}
