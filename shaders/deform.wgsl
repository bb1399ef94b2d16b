// Deforms one mesh in two steps. The first moves the file's vertices by a cache or by morph targets. The second runs for
// each drawn vertex: it finds the normal, which may need the moved neighbours, and applies the skin.

struct Job {
  vertices: u32,
  drawn_vertices: u32,
  // With the extra last one that carries unweighted vertices; 0 without a skin.
  joints: u32,
  joints_per_vertex: u32,
  targets: u32,
  numbers_per_target: u32,
  is_cached: u32,
  recomputes_normals: u32,
  // Where each array starts in `rest`, after the positions.
  normals_at: u32,
  position_of_at: u32,
  normal_of_at: u32,
  joints_at: u32,
  weights_at: u32,
  // Where the pairs of corners start in `fans`, after each drawn vertex's range.
  pairs_at: u32,
  blend: f32,
}

@group(0) @binding(0) var<uniform> job: Job;
@group(0) @binding(1) var<storage> rest: array<u32>;
@group(0) @binding(2) var<storage> fans: array<u32>;
// For each target its position offsets, then any normal offsets.
@group(0) @binding(3) var<storage> morphs: array<f32>;
// Two frames of a cache; or joint matrices, then pairs of a target and its weight.
@group(0) @binding(4) var<storage> inputs: array<f32>;
@group(0) @binding(5) var<storage, read_write> moved: array<f32>;
@group(0) @binding(6) var<storage, read_write> surface: array<f32>;

const GROUP_SIZE = 64u;

fn rest_vector(at: u32) -> vec3f {
  return bitcast<vec3f>(vec3u(rest[at], rest[at + 1u], rest[at + 2u]));
}

fn input_vector(at: u32) -> vec3f {
  return vec3f(inputs[at], inputs[at + 1u], inputs[at + 2u]);
}

fn moved_vertex(vertex: u32) -> vec3f {
  return vec3f(moved[vertex * 3u], moved[vertex * 3u + 1u], moved[vertex * 3u + 2u]);
}

// The weighted sum of the vectors that lie `offset` numbers into each target.
fn morph_offset(offset: u32) -> vec3f {
  var sum = vec3f();
  for (var i = 0u; i < job.targets; i++) {
    let pair = job.joints * 16u + i * 2u;
    let at = u32(inputs[pair]) * job.numbers_per_target + offset;
    sum += inputs[pair + 1u] * vec3f(morphs[at], morphs[at + 1u], morphs[at + 2u]);
  }
  return sum;
}

@compute @workgroup_size(GROUP_SIZE)
fn move_vertices(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let vertex = id.y * groups.x * GROUP_SIZE + id.x;
  if vertex >= job.vertices {
    return;
  }
  let at = vertex * 3u;
  var position: vec3f;
  if job.is_cached != 0u {
    position = mix(input_vector(at), input_vector(job.vertices * 3u + at), job.blend);
  } else {
    position = rest_vector(at) + morph_offset(at);
  }
  for (var i = 0u; i < 3u; i++) {
    moved[at + i] = position[i];
  }
}

fn unit(vector: vec3f) -> vec3f {
  let largest = max(abs(vector.x), max(abs(vector.y), abs(vector.z)));
  return select(vec3f(), normalize(vector / largest), largest > 0.0);
}

// The sum of the triangles' normals around a vertex, weighted by area.
fn fan_normal(drawn: u32, position: vec3f) -> vec3f {
  var sum = vec3f();
  for (var at = job.pairs_at + fans[drawn * 2u]; at < job.pairs_at + fans[drawn * 2u + 1u]; at += 2u) {
    sum += cross(moved_vertex(fans[at]) - position, moved_vertex(fans[at + 1u]) - position);
  }
  return sum;
}

fn joint_column(at: u32) -> vec4f {
  return vec4f(input_vector(at), inputs[at + 3u]);
}

fn joint_matrix(joint: u32) -> mat4x4f {
  let at = joint * 16u;
  return mat4x4f(joint_column(at), joint_column(at + 4u), joint_column(at + 8u), joint_column(at + 12u));
}

fn skin_matrix(vertex: u32) -> mat4x4f {
  var sum = mat4x4f();
  var is_weighted = false;
  for (var at = vertex * job.joints_per_vertex; at < (vertex + 1u) * job.joints_per_vertex; at++) {
    let weight = bitcast<f32>(rest[job.weights_at + at]);
    if weight != 0.0 {
      sum += joint_matrix(rest[job.joints_at + at]) * weight;
      is_weighted = true;
    }
  }
  if is_weighted {
    return sum;
  }
  return joint_matrix(job.joints - 1u);
}

@compute @workgroup_size(GROUP_SIZE)
fn finish_vertices(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let drawn = id.y * groups.x * GROUP_SIZE + id.x;
  if drawn >= job.drawn_vertices {
    return;
  }
  let vertex = rest[job.position_of_at + drawn];
  var position = moved_vertex(vertex);
  var normal: vec3f;
  if job.recomputes_normals != 0u {
    normal = unit(fan_normal(drawn, position));
  } else {
    let at = rest[job.normal_of_at + drawn] * 3u;
    normal = rest_vector(job.normals_at + at) + morph_offset(job.vertices * 3u + at);
  }
  if job.joints > 0u {
    let m = skin_matrix(vertex);
    let skinned = m * vec4f(position, 1.0);
    position = skinned.xyz / skinned.w;
    normal = mat3x3f(cross(m[1].xyz, m[2].xyz), cross(m[2].xyz, m[0].xyz), cross(m[0].xyz, m[1].xyz)) * normal;
  }
  normal = unit(normal);
  for (var i = 0u; i < 3u; i++) {
    surface[drawn * 6u + i] = position[i];
    surface[drawn * 6u + 3u + i] = normal[i];
  }
}
