return {
  configuration = { axis_front = { 1, 0, 0 }, axis_up = { 0, 0, 1 }, axis_right = { 0, -1, 0 } },
  frames = {
    {
      name = "post",
      parent = "ROOT",
      joint = { { 0, 0, 0, 1, 0, 0 } },
      visuals = { { geometry = { box = { dimensions = { 0.5, 0.5, 1 } } }, translate = { 0, 0, 0.5 }, color = { 1, 0.5, 0 } } },
    },
  },
  points = { { name = "top", body = "post", point = { 0, 0, 1.25 } } },
}
