// Which reader or writer a file gets. Each is imported only when it is needed.
import type { InputFile } from "../io/input.ts";
import type { Model } from "../model/model.ts";
import type { ReadOptions } from "./option_types.ts";
import type { ModelReader, MotionReader } from "./shared/reading.ts";
import type { Writer } from "./shared/writing.ts";

export interface Format {
  name: string;
  extensions: string[];
  /** Tells the format by the start of its text, among those that share an extension or when that is unknown. */
  content?: RegExp;
  /** For a format with no mark to know it by: the size that a file with this start must have. */
  size?: (head: DataView) => number;
  /** For a motion: whether a file with one of its extensions suits the model that came before it. */
  suits?: (model: Model, file: InputFile) => Promise<boolean>;
  /** For a motion: whether it makes sense with no model. */
  standsAlone?: boolean;
  /** The options that its reader uses. */
  takes?: (keyof ReadOptions)[];
  /** For a model: a warning to give if models of other formats come before it. */
  warningAfterModels?: string;
  /** The unit of length that the format defines, in metres. A scene is converted to it when it is saved. */
  metersPerUnit?: number;
  /** For a model that takes long to read: its warnings are not held back to be gathered. */
  warnsAtOnce?: boolean;
  model?: () => Promise<ModelReader>;
  motion?: () => Promise<MotionReader>;
  writer?: () => Promise<Writer>;
}

const ASSIMP_EXTENSIONS =
  ".3ds .x .md5mesh .md2 .md3 .mdl .mdc .smd .off .ac .ac3d .acc .ase .ask .b3d .blend .cob .scn .csm .dxf .hmp .ifc .lwo .lws .lxo .ms3d .ndo .nff .enff .ogex .pmx .q3o .q3s .sib .3d .uc .xgl .zgl .3mf .amf .iqm .mesh";
/** assimpjs lacks these. They go to it all the same, so that the refusal says what to do. */
const UNREAD_EXTENSIONS = [".irr", ".irrmesh", ".jt", ".m3d", ".a3d", ".ter", ".wrl", ".x3d"];

/** Where several formats share an extension and the content tells nothing, the first one counts. */
export const FORMATS: Format[] = [
  {
    name: "glTF",
    extensions: [".glb", ".gltf", ".vrm"],
    content: /^glTF|^\s*\{[^]*"(asset|accessors)"\s*:/,
    metersPerUnit: 1,
    model: async () => (await import("./gltf/read.ts")).readGltf,
    writer: async () => (await import("./gltf/write.ts")).writeGltf,
  },
  {
    name: "BVH",
    extensions: [".bvh"],
    content: /^\s*HIERARCHY\s/i,
    model: async () => (await import("./bvh/read.ts")).readBvh,
    writer: async () => (await import("./bvh/write.ts")).writeBvh,
  },
  {
    name: "URDF",
    extensions: [".urdf", ".xacro", ".xml"],
    content: /<robot[\s>]/i,
    takes: ["packages", "meshAxes"],
    model: async () => (await import("./urdf/read.ts")).readUrdf,
  },
  {
    name: "NCCAPointBake XML",
    extensions: [".xml"],
    content: /<NCCAPointBake[\s>]/i,
    standsAlone: true,
    takes: ["fps"],
    motion: async () => (await import("./pointbake/read_xml.ts")).readBakeXml,
    writer: async () => (await import("./pointbake/write.ts")).writeBakeXml,
  },
  {
    name: "NCCAPointBake binary",
    extensions: [".bin", ".pb"],
    content: /^ngl::binpb/,
    standsAlone: true,
    takes: ["fps"],
    motion: async () => (await import("./pointbake/read_binary.ts")).readBakeBinary,
    writer: async () => (await import("./pointbake/write.ts")).writeBakeBinary,
  },
  {
    name: "PC2",
    extensions: [".pc2"],
    content: /^POINTCACHE2/,
    standsAlone: true,
    takes: ["fps"],
    motion: async () => (await import("./pointbake/read_binary.ts")).readPc2,
    writer: async () => (await import("./pointbake/write.ts")).writePc2,
  },
  {
    name: "MDD",
    extensions: [".mdd"],
    size: (head) => head.byteLength < 8 ? -1 : 8 + head.getUint32(0) * (4 + 12 * head.getUint32(4)),
    standsAlone: true,
    takes: ["fps"],
    motion: async () => (await import("./pointbake/read_binary.ts")).readMdd,
    writer: async () => (await import("./pointbake/write.ts")).writeMdd,
  },
  {
    name: "FBX",
    extensions: [".fbx"],
    content: /^Kaydara FBX|^; FBX/,
    model: async () => (await import("./fbx/read.ts")).readFbx,
  },
  {
    name: "Collada",
    extensions: [".dae", ".zae", ".xml"],
    content: /<COLLADA[\s>]/,
    model: async () => (await import("./collada/read.ts")).readCollada,
  },
  {
    name: "BRL-CAD database",
    extensions: [".asc", ".g"],
    content: /^I -?\d+ v4|^(title|units|put) [^]*^put /m,
    takes: ["objects"],
    model: async () => (await import("./rt/database.ts")).readDatabase,
  },
  {
    name: "Animated OBJ",
    extensions: [".amo"],
    content: /^(ao|vj) /m,
    takes: ["bindPose", "fps"],
    model: async () => (await import("./amo/read.ts")).readAmo,
    writer: async () => (await import("./amo/write.ts")).writeAmo,
  },
  {
    name: "OBJ",
    extensions: [".obj"],
    content: /^v\s+[-+.\d]/m,
    model: async () => (await import("./obj/read.ts")).readObj,
    writer: async () => (await import("./obj/write.ts")).writeObj,
  },
  {
    name: "MeshUp model",
    extensions: [".lua"],
    content: /\bframes\s*=\s*\{/,
    takes: ["meshAxes"],
    model: async () => (await import("./meshup/model.ts")).readLuaModel,
    writer: async () => (await import("./meshup/write.ts")).writeMeshUp,
  },
  {
    name: "joint table",
    extensions: [".csv", ".tsv", ".txt"],
    suits: async (model, file) => (await import("./joint_table/detect.ts")).isJointTable(file, model),
    takes: ["fps", "timeOrigin"],
    motion: async () => (await import("./joint_table/read.ts")).readJointTable,
    writer: async () => (await import("./joint_table/write.ts")).writeJointTable,
  },
  {
    name: "MeshUp animation",
    extensions: [".csv", ".tsv", ".txt"],
    content: /^[\s"]*(COLUMNS|DATA|DATA_FROM):/im,
    takes: ["timeOrigin"],
    motion: async () => (await import("./meshup/animation.ts")).readMeshUpAnimation,
  },
  {
    name: "blend-shape manifest",
    extensions: [".txt", ".csv"],
    content: /^[\s"]*(BaseMesh|BlendShape)[\s"]*[,;\t]/im,
    model: async () => (await import("./obj/manifest.ts")).readManifest,
  },
  {
    name: "rt script",
    extensions: [".rt", ".view", ".key", ".anim", ".txt"],
    content: /(^|;)\s*(start|anim|viewsize|eye_pt|orientation|clean|multiview|ae|end)\b[^;,]*;/m,
    takes: ["fps", "timeOrigin"],
    motion: async () => (await import("./rt/script.ts")).readScript,
    writer: async () => (await import("./rt/write.ts")).writeScript,
  },
  {
    name: "rt view file",
    extensions: [],
    content: /^(\s*[-+.\d][-+.\de]*(?=\s)){20}/i,
    takes: ["fps", "timeOrigin"],
    motion: async () => (await import("./rt/script.ts")).readScript,
  },
  {
    // A table of numbers may be a .txt too, so here it takes savekey's layout: lines of one, three and four numbers.
    name: "rt view file",
    extensions: [".txt"],
    content: /^\s*([-+.\de]+[ \t]*[\r\n]\s*){1,2}([-+.\de]+[ \t]+){2}[-+.\de]+[ \t]*[\r\n]\s*([-+.\de]+\s+){4}/i,
    takes: ["fps", "timeOrigin"],
    motion: async () => (await import("./rt/script.ts")).readScript,
  },
  {
    name: "MeshUp forces",
    extensions: [".ff"],
    standsAlone: true,
    takes: ["timeOrigin"],
    motion: async () => (await import("./meshup/forces.ts")).readForces,
  },
  {
    name: "MeshUp camera",
    extensions: [".cam"],
    takes: ["timeOrigin"],
    motion: async () => (await import("./meshup/camera.ts")).readCamera,
  },
  {
    name: "STL",
    extensions: [".stl"],
    content: /^\s*solid\s/i,
    model: async () => (await import("./stl/read.ts")).readStl,
  },
  {
    name: "PLY",
    extensions: [".ply"],
    content: /^ply\s/i,
    model: async () => (await import("./ply/read.ts")).readPly,
  },
  {
    name: "MD5 animation",
    extensions: [".md5anim"],
    motion: async () => (await import("./assimp/read.ts")).readMd5Animation,
  },
  {
    name: "other meshes, through Assimp",
    extensions: [...ASSIMP_EXTENSIONS.split(" "), ...UNREAD_EXTENSIONS, ".xml"],
    content: /^(xof |AC3D|OFF\s|HMP\d|\*3DSMAX_|FORM.{1,4}LWO|MM.{1,4}\cB\0|\s*0\s+SECTION\s)|<(mesh|WORLD)>/s,
    takes: ["fps"],
    model: async () => (await import("./assimp/read.ts")).readWithAssimp,
  },
];
