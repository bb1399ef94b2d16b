-- A walking figure, 1.72 m tall: Z is up and it faces +X. Its joints give the columns of walk.csv.
local SKIN, SHIRT, TROUSERS, SHOES = { 0.93, 0.76, 0.62 }, { 0.2, 0.47, 0.78 }, { 0.33, 0.36, 0.43 }, { 0.9, 0.42, 0.2 }
local THIGH, SHANK, ANKLE = 0.43, 0.42, 0.07
local PITCH, YAW = { 0, 1, 0, 0, 0, 0 }, { 0, 0, 1, 0, 0, 0 }

-- A capsule that hangs from its joint and reaches the next one.
local function limb(radius, length, color)
  local capsule = { radius = radius, length = length + 2 * radius, segments = 24 }
  return { geometry = { capsule = capsule }, translate = { 0, 0, -length / 2 }, color = color }
end

local function rounded(dimensions, center, color)
  local capsule = { radius = 1, length = 3, segments = 24 }
  return { geometry = { capsule = capsule }, dimensions = dimensions, mesh_center = center, color = color }
end

-- Kilograms, and the centre of each mass in its frame. The figures are round numbers, not measurements.
local BODIES = {
  pelvis = { mass = 11, com = { 0, 0, 0.04 } },
  torso = { mass = 24, com = { 0, 0, 0.22 } },
  head = { mass = 5, com = { 0, 0, 0.12 } },
  thigh = { mass = 7, com = { 0, 0, -0.19 } },
  shank = { mass = 3.5, com = { 0, 0, -0.18 } },
  foot = { mass = 1, com = { 0.06, 0, -0.04 } },
  upper_arm = { mass = 2, com = { 0, 0, -0.12 } },
  forearm = { mass = 1.5, com = { 0, 0, -0.17 } },
}

local frames = {}
local function frame(name, parent, origin, joint, visuals, points)
  table.insert(frames, {
    name = name, parent = parent, joint_frame = { r = origin }, joint = joint, visuals = visuals, points = points,
    body = BODIES[name:gsub("_[lr]$", "")],
  })
end

frame("pelvis", "ROOT", { 0, 0, THIGH + SHANK + ANKLE }, { { 0, 0, 0, 1, 0, 0 }, { 0, 0, 0, 0, 0, 1 } }, {
  rounded({ 0.21, 0.32, 0.24 }, { 0, 0, 0.04 }, TROUSERS),
})
frame("torso", "pelvis", { 0, 0, 0.1 }, { YAW, PITCH }, { rounded({ 0.22, 0.35, 0.48 }, { 0, 0, 0.2 }, SHIRT) })
frame("head", "torso", { 0, 0, 0.46 }, { YAW }, {
  rounded({ 0.09, 0.09, 0.14 }, { 0, 0, 0 }, SKIN),
  rounded({ 0.19, 0.16, 0.22 }, { 0.01, 0, 0.13 }, SKIN),
})

for _, side in ipairs { { "_r", -1 }, { "_l", 1 } } do
  local s, y = side[1], side[2]
  frame("thigh" .. s, "pelvis", { 0, 0.085 * y, 0 }, { PITCH }, { limb(0.07, THIGH, TROUSERS) })
  frame("shank" .. s, "thigh" .. s, { 0, 0, -THIGH }, { PITCH }, { limb(0.052, SHANK - 0.02, TROUSERS) })
  frame("foot" .. s, "shank" .. s, { 0, 0, -SHANK }, { PITCH }, {
    rounded({ 0.25, 0.1, 0.075 }, { 0.06, 0, 0.0375 - ANKLE }, SHOES),
  }, { ["heel" .. s] = { coordinates = { -0.05, 0, -ANKLE }, color = SHOES } })
  frame("upper_arm" .. s, "torso", { 0, 0.21 * y, 0.35 }, { PITCH }, { limb(0.047, 0.28, SHIRT) })
  frame("forearm" .. s, "upper_arm" .. s, { 0, 0, -0.28 }, { PITCH }, {
    limb(0.036, 0.24, SKIN),
    rounded({ 0.08, 0.05, 0.14 }, { 0, 0, -0.3 }, SKIN),
  })
end

return {
  configuration = { axis_front = { 1, 0, 0 }, axis_up = { 0, 0, 1 }, axis_right = { 0, -1, 0 } },
  animation_settings = { force_scale = 0.001, force_color = { 0.85, 0.1, 0.15 }, force_transparency = 0.1 },
  frames = frames,
}
