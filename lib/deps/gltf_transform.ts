export { Document, VertexLayout, WebIO } from "npm:@gltf-transform/core@4.5.1";
export type { Accessor, GLTF, JSONDocument, Material, Mesh, Node } from "npm:@gltf-transform/core@4.5.1";
