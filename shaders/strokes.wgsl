// Lines and dots whose width is in pixels. Each is a rectangle whose edge the fragment shader smooths.

struct Stroke {
  @location(0) start: vec3f,
  @location(1) end: vec3f,
  // The width, and the opacity behind a mesh.
  @location(2) pen: vec2f,
  @location(3) color: vec4f,
  @location(4) is_dot: f32,
}

struct Ink {
  @builtin(position) clip: vec4f,
  // Pixels from the middle of a line or a dot.
  @location(0) @interpolate(linear) offset: vec2f,
  @location(1) @interpolate(flat) color: vec4f,
  // The radius, the opacity behind a mesh, and whether it is a dot.
  @location(2) @interpolate(flat) shape: vec3f,
}

// Moves an end that is nearer than the near plane along the line to just behind that plane.
fn cut_at_near(end: vec4f, other: vec4f) -> vec4f {
  let inside = end.w * 0.999 - end.z;
  let other_inside = other.w * 0.999 - other.z;
  return select(end, mix(end, other, inside / (inside - other_inside)), inside < 0.0 && other_inside > 0.0);
}

@vertex
fn stroke_vertex(@builtin(vertex_index) index: u32, stroke: Stroke) -> Ink {
  let lift = mix(0.003, 0.012, stroke.is_dot);
  let whole_start = lifted(stroke.start, lift);
  let whole_end = lifted(stroke.end, lift);
  let start = cut_at_near(whole_start, whole_end);
  let end = cut_at_near(whole_end, whole_start);
  let run = (end.xy / end.w - start.xy / start.w) * frame.pixels;
  let along = select(vec2f(1.0, 0.0), normalize(run), dot(run, run) > 1e-12);

  let corner = square_corner(index);
  let radius = max(0.5, 0.5 * stroke.pen.x * frame.line_scale);
  let offset = corner * vec2f(stroke.is_dot, 1.0) * (radius + 1.0);
  let clip = select(start, end, corner.x > 0.0);
  let spread = (along * offset.x + vec2f(-along.y, along.x) * offset.y) * 2.0 / frame.pixels * clip.w;
  return Ink(clip + vec4f(spread, 0.0, 0.0), offset, stroke.color, vec3f(radius, stroke.pen.y, stroke.is_dot));
}

// A dot has a dark rim, so that it shows on a background of its own colour.
fn inked(in: Ink, opacity: f32) -> vec4f {
  let inside = in.shape.x - length(in.offset);
  let rim = in.shape.z * saturate(0.5 + 0.28 * in.shape.x - inside);
  return output(in.color.rgb * (1.0 - 0.65 * rim), in.color.a * opacity * saturate(inside + 0.5));
}

@fragment
fn stroke_fragment(in: Ink) -> @location(0) vec4f {
  return inked(in, 1.0);
}

@fragment
fn hidden_fragment(in: Ink) -> @location(0) vec4f {
  return inked(in, in.shape.y);
}
