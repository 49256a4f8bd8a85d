// Tables and scratch space that are cheaper to keep than to make again. No result depends on whether they were kept.

/** Keeps what is made for each list of numbers, for good. There must be few such lists. */
export function remembered<Args extends number[], Made>(make: (...args: Args) => Made): (...args: Args) => Made {
  const known = new Map<number | string, Made>();
  return (...args) => {
    const key = args.length === 1 ? args[0] : args.join();
    if (!known.has(key)) known.set(key, make(...args));
    return known.get(key) as Made;
  };
}

/** Keeps what is made for an object for as long as the object lives. */
export function attached<Owner extends object, Made>(make: (owner: Owner) => Made): (owner: Owner) => Made {
  const known = new WeakMap<Owner, Made>();
  return (owner) => {
    if (!known.has(owner)) known.set(owner, make(owner));
    return known.get(owner) as Made;
  };
}
