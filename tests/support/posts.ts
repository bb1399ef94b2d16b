// One triangle in several mesh formats. It is 0.1 wide along x and 2 tall along y, and has no material.
const CORNERS = [[0, 0, 0], [0.1, 0, 0], [0, 2, 0]];
const ROWS = CORNERS.map((corner) => corner.join(" "));

export function colladaPost(upAxis) {
  return `<COLLADA version="1.4.1"><asset><up_axis>${upAxis}</up_axis></asset>
<library_geometries><geometry id="g"><mesh><source id="p"><float_array id="a" count="9">${ROWS.join(" ")}</float_array>
<technique_common><accessor source="#a" count="3" stride="3"><param name="X" type="float"/>
<param name="Y" type="float"/><param name="Z" type="float"/></accessor></technique_common></source>
<vertices id="v"><input semantic="POSITION" source="#p"/></vertices>
<triangles count="1"><input semantic="VERTEX" source="#v" offset="0"/><p>0 1 2</p></triangles>
</mesh></geometry></library_geometries><library_visual_scenes><visual_scene id="s">
<node name="post"><instance_geometry url="#g"/></node></visual_scene></library_visual_scenes>
<scene><instance_visual_scene url="#s"/></scene></COLLADA>`;
}

export function gltfPosts(nodes = [{ name: "post", mesh: 0 }]) {
  const bytes = new Uint8Array(Float32Array.from(CORNERS.flat()).buffer);
  return JSON.stringify({
    asset: { version: "2.0" },
    scenes: [{ nodes: [...nodes.keys()] }],
    nodes,
    meshes: [{ primitives: [{ attributes: { POSITION: 0 } }] }],
    accessors: [{ bufferView: 0, componentType: 5126, count: 3, type: "VEC3", min: [0, 0, 0], max: [0.1, 2, 0] }],
    bufferViews: [{ buffer: 0, byteLength: 36 }],
    buffers: [{ byteLength: 36, uri: `data:application/octet-stream;base64,${bytes.toBase64()}` }],
  });
}

export const POSTS = {
  "post.obj": `${ROWS.map((row) => `v ${row}\n`).join("")}f 1 2 3\n`,
  "post.stl": `solid a\nfacet normal 0 0 1\nouter loop\n${ROWS.map((row) => `vertex ${row}\n`).join("")}` +
    "endloop\nendfacet\nendsolid a\n",
  "post.ply": "ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\nproperty float z\n" +
    `element face 1\nproperty list uchar int vertex_indices\nend_header\n${ROWS.join("\n")}\n3 0 1 2\n`,
  "post.off": `OFF\n3 1 0\n${ROWS.join("\n")}\n3 0 1 2\n`,
  "post.gltf": gltfPosts(),
  "post.dae": colladaPost("Y_UP"),
};
