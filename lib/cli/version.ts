/** Also in deno.json, which a packed or installed copy does not have. A test holds the two together. */
export const VERSION = "0.2.0";
