const COMPONENT_TYPES = {
  Int8Array: 5120,
  Uint8Array: 5121,
  Int16Array: 5122,
  Uint16Array: 5123,
  Uint32Array: 5125,
  Float32Array: 5126,
};

export const TRIANGLE = [0, 0, 0, 1, 0, 0, 0, 1, 0];

/** Writes glTF by hand, so that a test says exactly what is in the file. */
export class Gltf {
  json = { asset: { version: "2.0" }, bufferViews: [], accessors: [] };
  bytes = [];

  view(array, more = {}) {
    const byteOffset = this.bytes.length;
    this.bytes.push(...new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
    while (this.bytes.length % 4) this.bytes.push(0);
    return this.json.bufferViews.push({ buffer: 0, byteOffset, byteLength: array.byteLength, ...more }) - 1;
  }

  /** A plain list of numbers is stored as floats. */
  accessor(type, values, more = {}) {
    const array = Array.isArray(values) ? Float32Array.from(values) : values;
    const count = array.length / { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT4: 16 }[type];
    const componentType = COMPONENT_TYPES[array.constructor.name];
    return this.json.accessors.push({ bufferView: this.view(array), componentType, count, type, ...more }) - 1;
  }

  /** Adds a mesh of one primitive, by default a triangle. */
  mesh(attributes = {}, primitive = {}, more = {}) {
    attributes.POSITION ??= this.accessor("VEC3", TRIANGLE);
    return (this.json.meshes ??= []).push({ primitives: [{ attributes, ...primitive }], ...more }) - 1;
  }

  /** Adds a clip of one channel. */
  animate(path, times, values, { interpolation, node = 0, name, normalized } = {}) {
    const type = { rotation: "VEC4", weights: "SCALAR" }[path] ?? "VEC3";
    const input = this.accessor("SCALAR", times);
    const output = this.accessor(type, values, { normalized });
    const channels = [{ sampler: 0, target: { node, path } }];
    (this.json.animations ??= []).push({ name, samplers: [{ input, output, interpolation }], channels });
    return this;
  }

  set(parts) {
    Object.assign(this.json, parts);
    return this;
  }

  text(uri = `data:application/octet-stream;base64,${Uint8Array.from(this.bytes).toBase64()}`) {
    return JSON.stringify({ ...this.json, buffers: [{ uri, byteLength: this.bytes.length }] }, null, 1);
  }

  glb() {
    const text = JSON.stringify({ ...this.json, buffers: [{ byteLength: this.bytes.length }] });
    const json = new TextEncoder().encode(text.padEnd(Math.ceil(text.length / 4) * 4));
    const words = (...values) => new Uint8Array(Uint32Array.from(values).buffer);
    const head = words(0x46546c67, 2, 28 + json.length + this.bytes.length, json.length, 0x4e4f534a);
    return Uint8Array.from([...head, ...json, ...words(this.bytes.length, 0x004e4942), ...this.bytes]);
  }
}
