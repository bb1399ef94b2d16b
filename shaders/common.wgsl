// What every render shader shares. Positions are in drawing space, where a pose is about one unit across.

struct Patch {
  centre: vec4f,
  u: vec4f,
  v: vec4f,
}

struct Frame {
  to_clip: mat4x4f,
  to_shadow: mat4x4f,
  // The eye's position with w = 1 or, for a parallel projection, the direction to it with w = 0.
  eye: vec4f,
  up: vec4f,
  key_light: vec4f,
  fill_light: vec4f,
  grid: Patch,
  shaded: Patch,
  // The grid's centre and half sides, in cells.
  cells: vec4f,
  ink: vec4f,
  pixels: vec2f,
  // Pixels for each unit of a line's width.
  line_scale: f32,
  @align(16) shadow_texel: f32,
  shadow_blur: f32,
}

override SHADOWS: bool;
override LINEAR_TARGET: bool;

@group(0) @binding(0) var<uniform> frame: Frame;
@group(1) @binding(0) var shadow_map: texture_depth_2d;
@group(1) @binding(1) var shadow_sampler: sampler_comparison;

// From an sRGB colour to what the target blends.
fn output(color: vec3f, alpha: f32) -> vec4f {
  if LINEAR_TARGET {
    let curved = pow((color + 0.055) / 1.055, vec3f(2.4));
    return vec4f(select(curved, color / 12.92, color <= vec3f(0.04045)) * alpha, alpha);
  }
  return vec4f(color * alpha, alpha);
}

fn towards_eye(place: vec3f) -> vec3f {
  return frame.eye.xyz - place * frame.eye.w;
}

// Slides a point along its line of sight, so that it wins against the surface that it lies on.
fn lifted(place: vec3f, distance: f32) -> vec4f {
  let sight = towards_eye(place);
  return frame.to_clip * vec4f(place + sight * min(0.5, distance / length(sight)), 1.0);
}

// A corner of the square from -1 to 1, for a triangle strip.
fn square_corner(index: u32) -> vec2f {
  return vec2f(f32(index & 1u), f32(index >> 1u)) * 2.0 - 1.0;
}

// The share of the key light that reaches a place, from a spiral of taps `radius` texels wide.
fn light_at(place: vec3f, radius: f32, taps: i32) -> f32 {
  let seen = (frame.to_shadow * vec4f(place, 1.0)).xyz;
  let centre = seen.xy * vec2f(0.5, -0.5) + 0.5;
  let reach = radius / f32(textureDimensions(shadow_map).x);
  let golden_turn = mat2x2f(-0.737369, 0.67549, -0.67549, -0.737369);
  var direction = vec2f(reach, 0.0);
  var light = 0.0;
  for (var tap = 0; tap < taps; tap++) {
    let offset = direction * sqrt((f32(tap) + 0.5) / f32(taps));
    light += textureSampleCompareLevel(shadow_map, shadow_sampler, centre + offset, min(seen.z, 1.0));
    direction = golden_turn * direction;
  }
  return select(light / f32(taps), 1.0, max(abs(seen.x), abs(seen.y)) > 1.0);
}
