// deno-lint-ignore-file no-control-regex -- signatures are binary
// Formats that we recognise but do not read, and what a user can do about each.

interface UnreadFormat {
  /** With its article, to follow "this is". */
  name: string;
  advice: string;
  extensions: string;
  /** Its first bytes, as Latin-1. */
  signature?: RegExp;
  /** The tag of its XML root, in lower case. */
  root?: string;
  /** Extensions of formats that we read, whose files may have the same signature. */
  except?: string;
  /** The start of a text that may also be a table which we read. It counts only if no reader takes the file. */
  hint?: RegExp;
}

const EXPORT_SCENE = "Export it as glTF or FBX, for example from Blender.";
const EXPORT_MESH = "Export it from a CAD program as STL, OBJ or glTF.";
const EXPORT_TABLE = "Save the joint values as CSV, with a header that names the time and the joints.";
const EXPORT_CAPTURE = "Fit a skeleton to it, and export that as BVH or FBX.";
const UNPACK = "Unpack it, and name the file inside.";
const PACKED_FORMATS = ".zae .3mf .amf .zgl .blend .ifc";

/** The first match counts, so formats that are zip archives come before zip itself. */
const UNREAD_FORMATS: UnreadFormat[] = [
  {
    name: "an SDF file (Gazebo)",
    advice: "Load the robot's URDF instead, or convert the file to URDF.",
    extensions: ".sdf .world",
    root: "sdf",
  },
  {
    name: "an MJCF file (MuJoCo)",
    advice: "Load the robot's URDF instead, or convert the file to URDF.",
    extensions: ".mjcf .mjb",
    root: "mujoco",
  },
  {
    name: "a part of an MJCF file (MuJoCo)",
    advice: "Load the robot's URDF instead.",
    extensions: "",
    root: "mujocoinclude",
  },
  { name: "a ROS launch file", advice: "Load the URDF that it names.", extensions: ".launch", root: "launch" },
  { name: "a Webots file", advice: "Export the robot as URDF.", extensions: ".wbt .proto", signature: /^#VRML_SIM / },
  {
    name: "a USD file",
    advice: EXPORT_SCENE,
    extensions: ".usd .usda .usdc .usdz",
    signature: /^(#usda |PXR-USDC|PK\x03\x04[^]{26}[\w ./-]+\.usd)/,
  },
  {
    name: "an Alembic file",
    advice: `${EXPORT_SCENE} For a vertex cache, use PC2 or MDD.`,
    extensions: ".abc",
    signature: /^Ogawa/,
  },
  {
    name: "a Maya scene",
    advice: "Export it from Maya as FBX.",
    extensions: ".ma .mb",
    signature: /^(\/\/Maya ASCII|FOR[48][^]{4,12}Maya)/,
  },
  { name: "a 3ds Max or Cinema 4D scene", advice: "Export it from that program as FBX.", extensions: ".max .c4d" },
  {
    name: "a STEP file",
    advice: EXPORT_MESH,
    extensions: ".step .stp",
    signature: /^\s*ISO-10303-21;/,
    except: ".ifc",
  },
  { name: "an IGES file", advice: EXPORT_MESH, extensions: ".iges .igs", hint: /^.{72}S[ 0]{6}1\r?\n/ },
  {
    name: "a CAD program's own file",
    advice: EXPORT_MESH,
    extensions: ".sldprt .sldasm .ipt .iam .f3d .fcstd .3dm .skp .dwg .scad",
  },
  {
    name: "a VTK file",
    advice: "Export it as STL, OBJ or PLY, for example from ParaView.",
    extensions: ".vtk .vtp .vtu",
    signature: /^# vtk DataFile/,
    root: "vtkfile",
  },
  { name: "a C3D file (motion capture)", advice: EXPORT_CAPTURE, extensions: ".c3d", hint: /^\x02P/ },
  { name: "a TRC file (motion capture)", advice: EXPORT_CAPTURE, extensions: ".trc", hint: /^PathFileType\s/ },
  {
    name: "an Acclaim file (ASF or AMC)",
    advice: "Convert the skeleton and its motion to BVH.",
    extensions: ".asf .amc",
  },
  {
    name: "an OpenSim file",
    advice: "Convert the model to URDF, or its motion to BVH.",
    extensions: ".osim",
    root: "opensimdocument",
  },
  { name: "an OpenSim table", advice: EXPORT_TABLE, extensions: ".mot .sto", hint: /^endheader\s/m },
  { name: "an MCAP recording", advice: EXPORT_TABLE, extensions: ".mcap", signature: /^\x89MCAP/ },
  { name: "a ROS bag", advice: EXPORT_TABLE, extensions: ".bag", signature: /^#ROSBAG V/ },
  {
    name: "an SQLite database, such as a ROS 2 bag",
    advice: EXPORT_TABLE,
    extensions: ".db3",
    signature: /^SQLite format 3/,
  },
  {
    name: "a NumPy file",
    advice: EXPORT_TABLE,
    extensions: ".npy .npz",
    signature: /^(\x93NUMPY|PK\x03\x04[^]{26}[\w ./-]+\.npy)/,
  },
  { name: "a MATLAB file", advice: EXPORT_TABLE, extensions: ".mat", signature: /^MATLAB \d\.\d MAT-file/ },
  { name: "an HDF5 file", advice: EXPORT_TABLE, extensions: ".h5 .hdf5", signature: /^\x89HDF\r\n/ },
  { name: "a Parquet table", advice: EXPORT_TABLE, extensions: ".parquet", signature: /^PAR1\x15/ },
  { name: "a Python pickle", advice: EXPORT_TABLE, extensions: ".pkl .pickle" },
  { name: "a spreadsheet", advice: "Save the sheet as CSV.", extensions: ".xlsx .xls .ods" },
  { name: "a zip archive", advice: UNPACK, extensions: ".zip", signature: /^PK\x03\x04/, except: PACKED_FORMATS },
  {
    name: "a compressed file or an archive",
    advice: UNPACK,
    extensions: ".gz .tgz .tar .bz2 .xz .zst .7z .rar",
    signature: /^(\x1f\x8b\x08|BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a|[^]{257}ustar(\x0000| {2}\x00))/,
    except: PACKED_FORMATS,
  },
];

function lists(list: string | undefined, extension: string): boolean {
  return extension !== "" && (list ?? "").split(" ").includes(extension);
}

function messageAbout(format?: UnreadFormat): string | undefined {
  return format && `this is ${format.name}, which arcstack does not read. ${format.advice}`;
}

/** The tag of the first element, in lower case, if the text starts as XML does. */
function rootTagOf(text: string): string | undefined {
  const withoutProlog = text.replace(/<!--[^]*?(-->|$)|<[?!][^>]*(>|$)/g, "");
  return /^(?:\xef\xbb\xbf)?\s*<([\w:.-]+)/.exec(withoutProlog)?.[1].toLowerCase();
}

/** What to tell the user of an XML file with this root, if it is of a format that we do not read. */
export function unreadXmlMessage(tag: string | undefined): string | undefined {
  return messageAbout(UNREAD_FORMATS.find(({ root }) => root !== undefined && root === tag));
}

/** The same for a file whose first bytes leave no doubt, whatever its name. */
export function certainlyUnreadMessage(head: Uint8Array, extension: string): string | undefined {
  const text = String.fromCharCode(...head);
  const signed = UNREAD_FORMATS.find(({ signature, except }) => signature?.test(text) && !lists(except, extension));
  if (!signed) return unreadXmlMessage(rootTagOf(text));
  // Many formats are archives inside, and their extension says more.
  const named = signed.advice === UNPACK
    ? UNREAD_FORMATS.find(({ extensions }) => lists(extensions, extension))
    : undefined;
  return messageAbout(named ?? signed);
}

/** The same for a file that no reader takes, by its extension or by a hint in its first bytes. */
export function probablyUnreadMessage(head: Uint8Array, extension: string): string | undefined {
  const text = String.fromCharCode(...head);
  const named = UNREAD_FORMATS.find(({ extensions }) => lists(extensions, extension));
  return messageAbout(named ?? UNREAD_FORMATS.find(({ hint }) => hint?.test(text)));
}
