/** The same things, with `#2`, `#3`... after a name that an earlier one has, so that each can be asked for. */
export function uniqueNames<T extends { name: string }>(things: T[]): T[] {
  const repeats = new Map<string, number>();
  return things.map((thing) => {
    let { name } = thing;
    while (repeats.has(name)) {
      repeats.set(thing.name, repeats.get(thing.name)! + 1);
      name = `${thing.name}#${repeats.get(thing.name)}`;
    }
    repeats.set(name, 1);
    return { ...thing, name };
  });
}
