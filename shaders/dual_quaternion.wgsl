// A third step after those of deform.wgsl, to which this text is appended. It skins the drawn vertices in place, by a
// mix of the linear blend and the dual-quaternion blend. lib/mesh/dual_quaternion.ts explains the method.
//
// `job.joints` is 0, so the earlier steps apply no skin. In `inputs`, the joints follow the morph targets. The first
// of them carries the vertices that have no weights. In `rest`, each vertex's share of the mix follows the weights.

// A joint is a matrix, then a rotation, a dual part, and a stretch of 3x3.
const JOINT_FLOATS = 33u;

fn joint_start(joint: u32) -> u32 {
  return job.targets * 2u + joint * JOINT_FLOATS;
}

fn matrix_from(at: u32) -> mat4x3f {
  return mat4x3f(input_vector(at), input_vector(at + 4u), input_vector(at + 8u), input_vector(at + 12u));
}

// The matrix of a stretch, followed by the motion of a dual quaternion of any length.
fn dual_matrix(rotation: vec4f, dual: vec4f, stretch: mat3x3f) -> mat4x3f {
  let size = length(rotation);
  let q = rotation / size;
  let d = dual / size;
  var turned = stretch;
  for (var i = 0u; i < 3u; i++) {
    turned[i] += 2.0 * cross(q.xyz, cross(q.xyz, stretch[i]) + q.w * stretch[i]);
  }
  return mat4x3f(turned[0], turned[1], turned[2], 2.0 * (cross(q.xyz, d.xyz) + q.w * d.xyz - d.w * q.xyz));
}

fn mixed_matrix(vertex: u32) -> mat4x3f {
  let first = vertex * job.joints_per_vertex;
  if bitcast<f32>(rest[job.weights_at + first]) == 0.0 {
    return matrix_from(joint_start(0u));
  }

  // Sum the joints. q and -q are the same motion, so take the one that is nearer to the heaviest joint's.
  let heaviest = joint_column(joint_start(rest[job.joints_at + first] + 1u) + 16u);
  var matrices = mat4x3f();
  var rotation = vec4f();
  var dual = vec4f();
  var stretch = mat3x3f();
  for (var slot = first; slot < first + job.joints_per_vertex; slot++) {
    let weight = bitcast<f32>(rest[job.weights_at + slot]);
    if weight != 0.0 {
      let at = joint_start(rest[job.joints_at + slot] + 1u);
      let own = joint_column(at + 16u);
      let signed_weight = select(weight, -weight, dot(own, heaviest) < 0.0);
      matrices += matrix_from(at) * weight;
      rotation += own * signed_weight;
      dual += joint_column(at + 20u) * signed_weight;
      stretch += mat3x3f(input_vector(at + 24u), input_vector(at + 27u), input_vector(at + 30u)) * weight;
    }
  }

  let share = bitcast<f32>(rest[job.weights_at + job.vertices * job.joints_per_vertex + vertex]);
  if share == 0.0 || dot(rotation, rotation) == 0.0 {
    return matrices;
  }
  return matrices * (1.0 - share) + dual_matrix(rotation, dual, stretch) * share;
}

@compute @workgroup_size(GROUP_SIZE)
fn skin_vertices(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let drawn = id.y * groups.x * GROUP_SIZE + id.x;
  if drawn >= job.drawn_vertices {
    return;
  }
  let at = drawn * 6u;
  let m = mixed_matrix(rest[job.position_of_at + drawn]);
  let position = m * vec4f(surface[at], surface[at + 1u], surface[at + 2u], 1.0);
  let cofactors = mat3x3f(cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1]));
  let normal = unit(cofactors * vec3f(surface[at + 3u], surface[at + 4u], surface[at + 5u]));
  for (var i = 0u; i < 3u; i++) {
    surface[at + i] = position[i];
    surface[at + 3u + i] = normal[i];
  }
}
