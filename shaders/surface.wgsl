// Meshes: lit, as wires, as points, and as seen by the light.

@group(2) @binding(0) var base_texture: texture_2d<f32>;
@group(2) @binding(1) var base_sampler: sampler;

struct Corner {
  @location(0) x: vec4f,
  @location(1) y: vec4f,
  @location(2) z: vec4f,
  @location(3) origin: vec4f,
  @location(4) color: vec4f,
  @location(5) highlight: f32,
  @location(6) position: vec3f,
  @location(7) normal: vec3f,
}

struct Paint {
  @location(8) uv: vec2f,
  @location(9) color: vec4f,
}

struct Plain {
  @builtin(position) @invariant clip: vec4f,
  @location(0) place: vec3f,
  @location(1) normal: vec3f,
  @location(2) @interpolate(flat) color: vec4f,
}

struct Painted {
  @builtin(position) @invariant clip: vec4f,
  @location(0) place: vec3f,
  @location(1) normal: vec3f,
  @location(2) color: vec4f,
  @location(3) uv: vec2f,
  @location(4) @interpolate(flat) highlight: f32,
}

fn highlighted(color: vec4f, highlight: f32) -> vec4f {
  return vec4f(mix(color.rgb, vec3f(1.0, 0.62, 0.1), 0.7 * highlight), color.a);
}

fn place_of(corner: Corner) -> vec3f {
  let place = mat4x4f(corner.x, corner.y, corner.z, corner.origin) * vec4f(corner.position, 1.0);
  return place.xyz / place.w;
}

fn placed(corner: Corner) -> Plain {
  let place = place_of(corner);
  // The matrix of cofactors keeps normals upright under unequal scale, and exists for a flattened part too.
  let size = max(length(corner.x.xyz), max(length(corner.y.xyz), length(corner.z.xyz)));
  let x = corner.x.xyz / size;
  let y = corner.y.xyz / size;
  let z = corner.z.xyz / size;
  let normal = mat3x3f(cross(y, z), cross(z, x), cross(x, y)) * corner.normal;
  let unit = normal * inverseSqrt(max(dot(normal, normal), 1e-30));
  return Plain(frame.to_clip * vec4f(place, 1.0), place, unit, highlighted(corner.color, corner.highlight));
}

fn squared(value: f32) -> f32 {
  return value * value;
}

// Both sides of a triangle are lit alike, so winding and mirroring do not matter.
fn lit(place: vec3f, smooth_normal: vec3f, color: vec4f, shadows: bool) -> vec4f {
  let sight = normalize(towards_eye(place));
  let either_face = cross(dpdx(place) * 1e3, dpdy(place) * 1e3);
  let either_normal = select(smooth_normal, either_face + sight * 1e-18, dot(smooth_normal, smooth_normal) < 1e-8);
  let turned_away = (dot(either_normal, either_face) < 0.0) != (dot(either_face, sight) < 0.0);
  let normal = either_normal * (select(1.0, -1.0, turned_away) * inverseSqrt(dot(either_normal, either_normal)));

  let facing_key = dot(normal, frame.key_light.xyz);
  var key = max(facing_key, 0.0);
  if shadows {
    let blur = min(frame.shadow_blur, 2.5);
    let clear_of_itself = place + normal * frame.shadow_texel * (blur + 1.5);
    key *= mix(0.25, light_at(clear_of_itself, blur, 8), 0.75 * smoothstep(0.0, 0.3, facing_key)) + 0.1875;
  }
  let sky = 0.28 + 0.09 * dot(normal, frame.up.xyz);
  let fill = max(dot(normal, frame.fill_light.xyz), 0.0);
  let light = sky + 0.56 * key + 0.36 * fill;

  // The cosine to the halfway vector, to the 32nd power. A software adapter is slow at both pow() and loops.
  let halfway = sight + frame.key_light.xyz;
  let cosine_squared = squared(max(dot(normal, halfway), 0.0)) / max(dot(halfway, halfway), 1e-9);
  let gloss = squared(squared(squared(squared(cosine_squared))));
  // Light adds up in linear values, for which the square of an sRGB value is close enough.
  let linear = color.rgb * color.rgb * light + 0.07 * gloss * key + 0.008 * light;
  // Bright values are eased down, so that a white part keeps its outline on white paper.
  return output(sqrt(linear * (1.08 - 0.27 * linear)), color.a);
}

@vertex
fn plain_vertex(corner: Corner) -> Plain {
  return placed(corner);
}

@fragment
fn plain_fragment(in: Plain) -> @location(0) vec4f {
  return lit(in.place, in.normal, in.color, SHADOWS);
}

@vertex
fn painted_vertex(corner: Corner, paint: Paint) -> Painted {
  let plain = placed(corner);
  return Painted(plain.clip, plain.place, plain.normal, corner.color * paint.color, paint.uv, corner.highlight);
}

@fragment
fn painted_fragment(in: Painted) -> @location(0) vec4f {
  let texel = textureSample(base_texture, base_sampler, in.uv);
  let color = lit(in.place, in.normal, highlighted(in.color * vec4f(texel.rgb, 1.0), in.highlight), SHADOWS);
  if texel.a < 0.5 {
    discard;
  }
  return color;
}

// Squeezed into the nearest tenth of the depth range, where nothing else is.
@vertex
fn front_vertex(corner: Corner) -> Plain {
  var out = placed(corner);
  let nearness = 0.5 + atan(dot(out.place, normalize(frame.eye.xyz))) / 3.2;
  out.clip.z = out.clip.w * (0.9 + 0.1 * nearness);
  return out;
}

@fragment
fn front_fragment(in: Plain) -> @location(0) vec4f {
  return lit(in.place, in.normal, in.color, false);
}

@fragment
fn faint_fragment(in: Plain) -> @location(0) vec4f {
  return 0.55 * lit(in.place, in.normal, in.color, false);
}

@vertex
fn wire_vertex(corner: Corner) -> Plain {
  var out = placed(corner);
  out.clip = lifted(out.place, 0.002);
  return out;
}

@fragment
fn wire_fragment(in: Plain) -> @location(0) vec4f {
  let dark = dot(in.color.rgb, vec3f(0.3, 0.59, 0.11)) < 0.2;
  return output(select(in.color.rgb * 0.2, vec3f(0.8), dark), 0.5);
}

@vertex
fn caster_vertex(corner: Corner) -> @builtin(position) vec4f {
  return frame.to_shadow * vec4f(place_of(corner), 1.0);
}

struct Speck {
  @builtin(position) clip: vec4f,
  @location(0) offset: vec2f,
  @location(1) @interpolate(flat) color: vec4f,
}

@vertex
fn cloud_vertex(@builtin(vertex_index) index: u32, corner: Corner, paint: Paint) -> Speck {
  let offset = square_corner(index);
  let clip = frame.to_clip * vec4f(place_of(corner), 1.0);
  let spread = offset * max(5.0 * frame.line_scale, 3.0) / frame.pixels * clip.w;
  return Speck(clip + vec4f(spread, 0.0, 0.0), offset, highlighted(corner.color * paint.color, corner.highlight));
}

@fragment
fn cloud_fragment(in: Speck) -> @location(0) vec4f {
  let outwards = dot(in.offset, in.offset);
  if outwards > 1.0 {
    discard;
  }
  let ball = in.color.rgb * (0.85 - 0.35 * outwards + 0.12 * in.offset.y);
  return output(mix(1.0 - frame.ink.rgb, ball, in.color.a), 1.0);
}
