// The window's panels and text: one instanced rectangle for each shape, in pixels from the top left.

// Any other kind is a rounded box.
const GLYPH = 1u;
const TRIANGLE = 2u;

@group(0) @binding(0) var<uniform> screen: vec2f;
@group(0) @binding(1) var atlas: texture_2d<f32>;
@group(0) @binding(2) var smoothly: sampler;

struct Shape {
  @location(0) rectangle: vec4f,
  @location(1) source: vec4f,
  @location(2) color: vec4f,
  // The kind, then a box's corner radius or the pixels that a glyph's distance field spans.
  @location(3) style: vec2f,
}

struct Fragment {
  @builtin(position) position: vec4f,
  @location(0) corner: vec2f,
  @location(1) uv: vec2f,
  @location(2) @interpolate(flat) size: vec2f,
  @location(3) @interpolate(flat) color: vec4f,
  @location(4) @interpolate(flat) style: vec2f,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, shape: Shape) -> Fragment {
  let corner = vec2f(f32(index & 1u), f32(index >> 1u));
  let place = (shape.rectangle.xy + corner * shape.rectangle.zw) / screen;
  return Fragment(
    vec4f(place.x * 2.0 - 1.0, 1.0 - place.y * 2.0, 0.0, 1.0),
    corner,
    shape.source.xy + corner * shape.source.zw,
    shape.rectangle.zw,
    shape.color,
    shape.style,
  );
}

// Pixels from the shape's edge, positive inside.
fn depthInside(in: Fragment) -> f32 {
  let kind = u32(in.style.x);
  if kind == GLYPH {
    let field = textureSampleLevel(atlas, smoothly, in.uv, 0.0).rgb;
    let median = max(min(field.r, field.g), min(max(field.r, field.g), field.b));
    return (median - 0.5) * in.style.y;
  }
  if kind == TRIANGLE {
    return ((1.0 - in.corner.x) * 0.5 - abs(in.corner.y - 0.5)) * in.size.y;
  }
  let beyond = (abs(in.corner - 0.5) - 0.5) * in.size + in.style.y;
  return in.style.y - length(max(beyond, vec2f(0.0))) - min(max(beyond.x, beyond.y), 0.0);
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4f {
  let alpha = in.color.a * saturate(depthInside(in) + 0.5);
  return vec4f(in.color.rgb * alpha, alpha);
}
