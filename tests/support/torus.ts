// A mesh for three's exporters to write, and for our readers to read.
import { Mesh, TorusGeometry } from "../../lib/deps/three.ts";
import { read } from "./imported.ts";

export const TORUS = new Mesh(new TorusGeometry(2, 1, 3, 4));
export const CORNERS = TORUS.geometry.toNonIndexed().attributes.position.array;

export const meshOf = async (name, content) => (await read(name, content)).visuals[0].mesh;
