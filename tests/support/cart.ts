// A blue post and a green cart that slides along +Y, which is to the right as seen from the front.

export function cartModel(color = "0, 1, 0") {
  return `return {
configuration = { axis_front = { 1, 0, 0 }, axis_up = { 0, 0, 1 }, axis_right = { 0, -1, 0 } },
frames = {
  { name = "post", parent = "ROOT", points = { tip = { coordinates = { 0, 0, 0.5 }, color = { 0, 0, 0 } } },
    visuals = { { geometry = { box = { dimensions = { 0.3, 0.3, 0.3 } } }, translate = { 0, 0, 0.15 }, color = { 0, 0, 1 } } } },
  { name = "mast", parent = "post", joint_frame = { r = { 0, 0, 0.4 } } },
  { name = "cart", parent = "post", joint_frame = { r = { 0, 1, 0.4 } }, joint = { { 0, 0, 0, 0, 1, 0 } },
    visuals = { { geometry = { box = { dimensions = { 0.6, 0.6, 0.6 } } }, color = { ${color} } } } },
} }
`;
}

export const CART_FILES = {
  "cart.lua": cartModel(),
  "slide.csv": "0, 0\n1, 1\n2, 2\n",
  "back.csv": "0, -2\n4, -2.2\n",
  "push.ff": "0, 0,0.4,0, 0,0,400, 0,0,0\n2, 0,0.4,0, 0,0,400, 0,0,0\n",
};

export const SIZE = ["--size", "640x400"];
