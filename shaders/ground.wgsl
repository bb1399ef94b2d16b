// The grid, and the shadow that lies on it.

struct Ground {
  @builtin(position) clip: vec4f,
  @location(0) place: vec3f,
  // From -1 to 1 across the patch.
  @location(1) offset: vec2f,
}

fn patch_corner(area: Patch, index: u32) -> Ground {
  let offset = square_corner(index);
  let place = area.centre.xyz + area.u.xyz * offset.x + area.v.xyz * offset.y;
  var clip = frame.to_clip * vec4f(place, 1.0);
  // A parallel projection's depth range is fitted to the model, and must not cut the ground.
  clip.z = mix(0.5, clip.z, frame.eye.w);
  return Ground(clip, place, offset);
}

@vertex
fn grid_vertex(@builtin(vertex_index) index: u32) -> Ground {
  return patch_corner(frame.grid, index);
}

// How much of a pixel the lines cover. They fade where they crowd together.
fn lines(cell: vec2f, cells_per_pixel: vec2f) -> f32 {
  let pixels_away = abs(fract(cell + 0.5) - 0.5) / cells_per_pixel;
  let cover = saturate(0.5 + 0.55 * frame.line_scale - pixels_away) * saturate(1.25 - 4.0 * cells_per_pixel * frame.line_scale);
  return max(cover.x, cover.y);
}

@fragment
fn grid_fragment(in: Ground) -> @location(0) vec4f {
  let cell = frame.cells.xy + in.offset * frame.cells.zw;
  let rate = sqrt(dpdx(cell) * dpdx(cell) + dpdy(cell) * dpdy(cell)) + 1e-9;
  let strength = 0.045 + max(0.13 * lines(cell, rate), 0.26 * lines(cell / 5.0, rate / 5.0));
  let fade = 1.0 - smoothstep(0.35, 1.0, length(in.offset));
  return output(frame.ink.rgb, frame.ink.a * strength * fade);
}

@vertex
fn shade_vertex(@builtin(vertex_index) index: u32) -> Ground {
  return patch_corner(frame.shaded, index);
}

@fragment
fn shade_fragment(in: Ground) -> @location(0) vec4f {
  return output(vec3f(), 0.22 * (1.0 - light_at(in.place, frame.shadow_blur, 16)));
}
