return {
  configuration = {
    axis_front = { 1, 0, 0 },
    axis_up = { 0, 0, 1 },
    axis_right = { 0, -1, 0 },
  },
  frames = {
    {
      name = "base",
      parent = "ROOT",
      joint_frame = {
        r = { 0, 0, 0 },
        E = { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } },
      },
      visuals = {
        { src = "arm_meshes/base.obj", color = { 0.2, 0.4, 0.8 } },
      },
    },
    {
      name = "upper",
      parent = "base",
      joint_frame = {
        r = { 0, 0, 0.5 },
        E = { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } },
      },
    },
    {
      name = "hand",
      parent = "upper",
      joint_frame = {
        r = { 1, 0, 0 },
        E = { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } },
      },
      visuals = {
        { src = "arm_meshes/hand.obj", color = { 0.72, 0.75, 0.8 } },
      },
    },
  },
}
