// The objects of a file, their properties, and the connections between them.
import { ArcstackError, quote, type Warn } from "../../base/errors.ts";
import type { InputFile } from "../../io/input.ts";
import type { Vec3 } from "../../math/vector.ts";
import { Omissions } from "./omissions.ts";
import { child, type FbxFile, type FbxRecord, numbersIn, textIn, type Value } from "./records.ts";
import { upgradedRecords } from "./upgrade.ts";

type Properties = Map<string, Value[]>;

/** The values follow a name, a type and flags. FBX 7 puts a label between the last two. */
function propertiesOf(record: FbxRecord | undefined): Properties {
  const modern = child(record, "Properties70");
  const list = modern ?? child(record, "Properties60");
  return new Map(list?.children.map(({ values }) => [String(values[0]), values.slice(modern ? 4 : 3)]));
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

  #values(name: string): Value[] | undefined {
    return this.#properties.get(name) ?? this.defaults?.get(name);
  }

  numbers(name: string, fallback: number[]): number[] {
    const values = this.#values(name) ?? fallback;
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

  text(name: string): string {
    return String(this.#values(name)?.[0] ?? "");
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
  /** The program that wrote the file. */
  creator: string;
  isText: boolean;
  ticksPerSecond: number;
  /** The rate of the file's timeline. */
  framesPerSecond: number;
  file: InputFile;
  warn: Warn;
  omissions: Omissions;
}

/** Frames a second, by the value of TimeMode. The mode that is 0 here takes CustomFrameRate. */
const FRAME_RATES = [30, 120, 100, 60, 50, 48, 30, 30, 29.97, 29.97, 25, 24, 1000, 23.976, 0, 96, 72, 59.94, 119.88];

function frameRateOf(settings: FbxObject, root: FbxRecord): number {
  const [inOldSettings] = numbersIn(child(child(root, "Version5"), "Settings"), "FrameRate");
  const rates = [FRAME_RATES[settings.number("TimeMode", -1)], settings.number("CustomFrameRate"), inOldSettings];
  return rates.find((rate) => rate > 0) ?? 24;
}

/** A header of version 1004 or later may choose the shorter tick count that FBX 8 has. */
function tickRateOf(header: FbxRecord | undefined, version: number): number {
  const [headerVersion] = numbersIn(header, "FBXHeaderVersion");
  const [definition] = numbersIn(child(header, "OtherFlags"), "TCDefinition");
  const isClassic = headerVersion >= 1004 && definition !== undefined ? definition === 127 : version < 8000;
  return isClassic ? 46_186_158_000 : 141_120_000;
}

/** The objects of a file, with their connections made. */
export function documentOf({ root, version, isText }: FbxFile, file: InputFile, warn: Warn): FbxDocument {
  for (const name of ["Objects", "Connections"]) {
    if (child(root, name)) continue;
    throw new ArcstackError(`expected FBX, found no ${name}. Is the file cut short?`, { file: file.name });
  }
  const omissions = new Omissions();
  const records = upgradedRecords(root, version, { file: file.name, omissions });

  // Make the objects. Of two with one id, the first gets the connections.
  const templates = new Map(
    child(root, "Definitions")?.children.map((type) => [type.values[0], propertiesOf(child(type, "PropertyTemplate"))]),
  );
  const objects = records.objects.map((record) => new FbxObject(record, file.name, templates.get(record.name)));
  const byId = new Map(objects.toReversed().map((object) => [object.record.values[0], object]));

  // Connect them. A connection of the type PP goes from one property to another.
  for (const { values } of records.connections) {
    const [type, from, to, property] = values;
    if (type === "PP" && String(values[4]).startsWith("Lcl ")) omissions.add("driven", byId.get(values[3])?.name ?? "");
    const object = byId.get(from);
    if (!object || (type !== "OO" && type !== "OP")) continue;
    byId.get(to)?.sources.push({ object, property: type === "OP" ? String(property) : undefined });
  }

  const header = child(root, "FBXHeaderExtension");
  const settingsRecord = child(root, "GlobalSettings") ?? child(child(root, "Objects"), "GlobalSettings");
  const settings = new FbxObject(settingsRecord ?? root, file.name);
  return {
    objects,
    settings,
    creator: textIn(header, "Creator"),
    isText,
    ticksPerSecond: tickRateOf(header, version),
    framesPerSecond: frameRateOf(settings, root),
    file,
    warn,
    omissions,
  };
}
