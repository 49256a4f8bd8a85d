// Tables and scratch space that are cheaper to keep than to make again. No result depends on whether they were kept.

/** Keeps what is made for each list of numbers, for good. There must be few such lists. */
export function remembered<Args extends number[], Made>(make: (...args: Args) => Made): (...args: Args) => Made {
  const known = new Map<number | string, Made>();
  return (...args) => {
    const key = args.length === 1 ? args[0] : args.join();
    let made = known.get(key);
    if (made === undefined) known.set(key, (made = make(...args)));
    return made;
  };
}

/** Keeps what is made for an object for as long as the object lives. */
export function attached<Owner extends object, Made>(make: (owner: Owner) => Made): (owner: Owner) => Made {
  const known = new WeakMap<Owner, Made>();
  return (owner) => {
    let made = known.get(owner);
    if (made === undefined) known.set(owner, (made = make(owner)));
    return made;
  };
}
