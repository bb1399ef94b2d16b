// Meshes with the metallic-roughness materials of glTF 2. This text follows common.wgsl and surface.wgsl.

struct Factors {
  emissive: vec3f,
  alpha_cutoff: f32,
  metallic: f32,
  roughness: f32,
  normal_scale: f32,
  occlusion_strength: f32,
}

// A pipeline is made for each combination of these, so a material pays only for what it has.
override HAS_BASE_MAP: bool;
override HAS_METAL_MAP: bool;
override HAS_NORMAL_MAP: bool;
override HAS_OCCLUSION_MAP: bool;
override HAS_EMISSIVE_MAP: bool;
override HAS_TANGENTS: bool;
override MASKS: bool;
override BLENDS: bool;
override UNLIT: bool;

// Bindings 0 and 1 are the base colour's, from surface.wgsl. The GPU decodes colours from sRGB.
@group(2) @binding(2) var metal_texture: texture_2d<f32>;
@group(2) @binding(3) var metal_sampler: sampler;
@group(2) @binding(4) var normal_texture: texture_2d<f32>;
@group(2) @binding(5) var normal_sampler: sampler;
@group(2) @binding(6) var occlusion_texture: texture_2d<f32>;
@group(2) @binding(7) var occlusion_sampler: sampler;
@group(2) @binding(8) var emissive_texture: texture_2d<f32>;
@group(2) @binding(9) var emissive_sampler: sampler;
@group(2) @binding(10) var<uniform> factors: Factors;

// What a white matte surface gives back when it faces each light, as in surface.wgsl.
const KEY_STRENGTH = 0.56;
const FILL_STRENGTH = 0.36;
// What a mirror shows below and above the horizon.
const FLOOR_RADIANCE = 0.15;
const SKY_RADIANCE = 0.85;
// The lights have no size, so a smoother surface would show no highlight at all.
const LEAST_ROUGHNESS = 0.1;
// The share of light that a surface which is not metal reflects straight back.
const DIELECTRIC_REFLECTANCE = 0.04;

// Each texture has its own coordinates, which are already transformed.
struct PbrAttributes {
  @location(8) base_and_metal_uv: vec4f,
  @location(9) normal_and_occlusion_uv: vec4f,
  @location(10) emissive_uv: vec2f,
  // Linear.
  @location(11) color: vec4f,
  @location(12) tangent: vec4f,
}

struct PbrPoint {
  @builtin(position) @invariant clip: vec4f,
  @location(0) place: vec3f,
  // Towards the mesh's outside, also if its matrix mirrors it.
  @location(1) normal: vec3f,
  @location(2) tangent: vec3f,
  @location(3) bitangent: vec3f,
  // The material's colour times the vertex's, linear, and the vertex's alpha.
  @location(4) color: vec4f,
  @location(5) base_and_metal_uv: vec4f,
  @location(6) normal_and_occlusion_uv: vec4f,
  @location(7) emissive_uv: vec2f,
  @location(8) @interpolate(flat) opacity: f32,
  @location(9) @interpolate(flat) highlight: f32,
}

fn from_srgb(color: vec3f) -> vec3f {
  return select(pow((color + 0.055) / 1.055, vec3f(2.4)), color / 12.92, color <= vec3f(0.04045));
}

fn to_srgb(color: vec3f) -> vec3f {
  return select(1.055 * pow(max(color, vec3f(1e-6)), vec3f(1.0 / 2.4)) - 0.055, color * 12.92, color < vec3f(0.0031308));
}

fn unit_or_zero(vector: vec3f) -> vec3f {
  return vector * inverseSqrt(max(dot(vector, vector), 1e-30));
}

fn pbr_point(corner: Corner, attributes: PbrAttributes) -> PbrPoint {
  let plain = placed(corner);
  let axes = mat3x3f(corner.x.xyz, corner.y.xyz, corner.z.xyz);
  let turn = mat3x3f(unit_or_zero(axes[0]), unit_or_zero(axes[1]), unit_or_zero(axes[2]));
  let bitangent = cross(corner.normal, attributes.tangent.xyz) * attributes.tangent.w;
  return PbrPoint(
    plain.clip,
    plain.place,
    plain.normal * select(1.0, -1.0, determinant(turn) < 0.0),
    unit_or_zero(axes * attributes.tangent.xyz),
    unit_or_zero(axes * bitangent),
    vec4f(from_srgb(corner.color.rgb), 1.0) * attributes.color,
    attributes.base_and_metal_uv,
    attributes.normal_and_occlusion_uv,
    attributes.emissive_uv,
    corner.color.a,
    corner.highlight,
  );
}

@vertex
fn pbr_vertex(corner: Corner, attributes: PbrAttributes) -> PbrPoint {
  return pbr_point(corner, attributes);
}

@vertex
fn pbr_caster_vertex(corner: Corner, attributes: PbrAttributes) -> PbrPoint {
  var out = pbr_point(corner, attributes);
  out.clip = frame.to_shadow * vec4f(out.place, 1.0);
  return out;
}

fn base_color_of(in: PbrPoint) -> vec4f {
  if HAS_BASE_MAP {
    return in.color * textureSample(base_texture, base_sampler, in.base_and_metal_uv.xy);
  }
  return in.color;
}

// How much of what lies behind it the surface covers, from the base colour's alpha.
fn coverage_of(in: PbrPoint, alpha: f32) -> f32 {
  if MASKS {
    return select(in.opacity, 0.0, alpha < factors.alpha_cutoff);
  }
  return in.opacity * select(1.0, alpha, BLENDS);
}

// The unit normal on the side that is seen, with the normal map applied.
fn shading_normal(in: PbrPoint, sight: vec3f) -> vec3f {
  // Find the triangle's own normal on the eye's side. It stands in where the mesh gives none.
  let across = dpdx(in.place) * 1e3;
  let down = dpdy(in.place) * 1e3;
  let either_face = cross(across, down);
  let face = unit_or_zero(either_face * select(1.0, -1.0, dot(either_face, sight) < 0.0) + sight * 1e-12);
  let outward = select(unit_or_zero(in.normal), face, dot(in.normal, in.normal) < 1e-8);
  let side = select(1.0, -1.0, dot(outward, face) < 0.0);
  if !HAS_NORMAL_MAP {
    return outward * side;
  }

  // Without the mesh's tangents, use the directions in which u rises and v falls.
  let uv = in.normal_and_occlusion_uv.xy;
  var tangent = in.tangent;
  var bitangent = in.bitangent;
  if !HAS_TANGENTS {
    let uv_across = dpdx(uv);
    let uv_down = dpdy(uv);
    let winding = sign(uv_across.x * uv_down.y - uv_across.y * uv_down.x);
    let along_u = (across * uv_down.y - down * uv_across.y) * winding;
    let along_v = (down * uv_across.x - across * uv_down.x) * winding;
    tangent = unit_or_zero(along_u - outward * dot(outward, along_u));
    bitangent = cross(outward, tangent);
    bitangent *= -sign(dot(bitangent, along_v));
  }

  let texel = textureSample(normal_texture, normal_sampler, uv).xyz * 2.0 - 1.0;
  let sideways = unit_or_zero(tangent) * texel.x + unit_or_zero(bitangent) * texel.y;
  return unit_or_zero(sideways * factors.normal_scale + outward * texel.z) * side;
}

struct PbrSurface {
  base: vec3f,
  metallic: f32,
  roughness: f32,
  normal: vec3f,
  // The unit vector to the eye.
  sight: vec3f,
}

fn fifth_power(value: f32) -> f32 {
  return squared(squared(value)) * value;
}

// The BRDF of the glTF specification's appendix B, times pi and the cosine of the light's angle.
fn reflected_from(surface: PbrSurface, light: vec3f) -> vec3f {
  let halfway = unit_or_zero(light + surface.sight);
  let to_light = saturate(dot(surface.normal, light));
  let to_eye = abs(dot(surface.normal, surface.sight));
  let to_halfway = saturate(dot(surface.normal, halfway));

  // The Trowbridge-Reitz distribution of microfacets, and Smith's share of them that is both lit and seen.
  let alpha_squared = squared(squared(surface.roughness));
  let distribution = alpha_squared / squared(squared(to_halfway) * (alpha_squared - 1.0) + 1.0);
  let cosines = vec2f(to_light, to_eye);
  let hiding = cosines + sqrt(alpha_squared + (1.0 - alpha_squared) * cosines * cosines);
  let specular = distribution / (hiding.x * hiding.y);

  // Schlick's Fresnel term: every surface becomes a white mirror at a grazing angle.
  let grazing = fifth_power(1.0 - saturate(dot(surface.sight, halfway)));
  let dielectric = mix(surface.base, vec3f(specular), mix(DIELECTRIC_REFLECTANCE, 1.0, grazing));
  let metal = specular * mix(surface.base, vec3f(1.0), grazing);
  return mix(dielectric, metal, surface.metallic) * to_light;
}

// The light of the surroundings: a bright sky over a dark floor. A rough surface blurs the horizon between them.
fn reflected_surroundings(surface: PbrSurface) -> vec3f {
  let height = dot(reflect(-surface.sight, surface.normal), frame.up.xyz);
  let blur = 0.1 + 1.9 * squared(surface.roughness);
  let mirrored = mix(FLOOR_RADIANCE, SKY_RADIANCE, smoothstep(-blur, blur, height));
  let scattered = 0.28 + 0.09 * dot(surface.normal, frame.up.xyz);

  let grazing = fifth_power(1.0 - saturate(dot(surface.normal, surface.sight))) * (1.0 - surface.roughness);
  let dielectric = mix(surface.base * scattered, vec3f(mirrored), mix(DIELECTRIC_REFLECTANCE, 1.0, grazing));
  let metal = mirrored * mix(surface.base, vec3f(1.0), grazing);
  return mix(dielectric, metal, surface.metallic);
}

// The linear light that leaves a point towards the eye.
fn radiance_of(in: PbrPoint, base: vec3f) -> vec3f {
  // Read the maps.
  var metallic = factors.metallic;
  var roughness = factors.roughness;
  if HAS_METAL_MAP {
    let texel = textureSample(metal_texture, metal_sampler, in.base_and_metal_uv.zw);
    metallic *= texel.b;
    roughness *= texel.g;
  }
  var occlusion = 1.0;
  if HAS_OCCLUSION_MAP {
    let texel = textureSample(occlusion_texture, occlusion_sampler, in.normal_and_occlusion_uv.zw);
    occlusion = mix(1.0, texel.r, factors.occlusion_strength);
  }
  var emission = factors.emissive;
  if HAS_EMISSIVE_MAP {
    emission *= textureSample(emissive_texture, emissive_sampler, in.emissive_uv).rgb;
  }
  let sight = normalize(towards_eye(in.place));
  let surface = PbrSurface(base, metallic, max(roughness, LEAST_ROUGHNESS), shading_normal(in, sight), sight);

  // Shadows are as soft and as deep as those of surface.wgsl.
  var key = KEY_STRENGTH;
  if SHADOWS {
    let blur = min(frame.shadow_blur, 2.5);
    let clear_of_itself = in.place + surface.normal * frame.shadow_texel * (blur + 1.5);
    let facing = smoothstep(0.0, 0.3, dot(surface.normal, frame.key_light.xyz));
    key *= mix(0.25, light_at(clear_of_itself, blur, 8), 0.75 * facing) + 0.1875;
  }

  // The fill light casts no shadow and stands for light from the room, so occlusion dims it too.
  let indirect = reflected_surroundings(surface) + FILL_STRENGTH * reflected_from(surface, frame.fill_light.xyz);
  let reflected = min(key * reflected_from(surface, frame.key_light.xyz) + occlusion * indirect, vec3f(2.0));

  // Bright reflections are eased down as in surface.wgsl. Emission is not, so it keeps its colour.
  return reflected * (1.08 - 0.27 * reflected) + emission;
}

@fragment
fn pbr_fragment(in: PbrPoint) -> @location(0) vec4f {
  let base = base_color_of(in);
  var light = base.rgb;
  if !UNLIT {
    light = radiance_of(in, base.rgb);
  }
  let color = highlighted(vec4f(to_srgb(saturate(light)), coverage_of(in, base.a)), in.highlight);
  if MASKS || BLENDS {
    if color.a <= 0.0 {
      discard;
    }
  }
  return output(color.rgb, color.a);
}

// Leaves the depth of those parts of a blended surface that hide all behind them.
@fragment
fn pbr_solid_part_fragment(in: PbrPoint) -> @location(0) vec4f {
  if coverage_of(in, base_color_of(in).a) < 0.998 {
    discard;
  }
  return vec4f();
}

@fragment
fn pbr_caster_fragment(in: PbrPoint) {
  if coverage_of(in, base_color_of(in).a) < 0.5 {
    discard;
  }
}
