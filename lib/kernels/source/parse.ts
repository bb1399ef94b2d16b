// asc: --initialMemory 1
// The usual lines of large text files. Each reader stops before anything that is spelled otherwise, or wrongly, and
// leaves that to its format's general reader, so there are no errors here. The text must be followed by a line feed.
export { bakeVertices } from "./parse/bake";
export { bvhRows } from "./parse/bvh";
export { clearRotations, finishRotations, turn } from "./parse/euler";
export { objLines } from "./parse/obj";
export { tableRows } from "./parse/table";
