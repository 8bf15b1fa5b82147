/** Remembers the result for each argument: weakly for objects, so that a cache never keeps one alive. */
export function memoize<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const byValue = new Map<Key, Value>();
  const byIdentity = new WeakMap<object, Value>();
  return (key) => {
    const cache = (typeof key === 'object' ? byIdentity : byValue) as Map<Key, Value>;
    let value = cache.get(key);
    if (value === undefined) cache.set(key, (value = compute(key)));
    return value;
  };
}

/** Computes on the first call, and returns the same result from then on. */
export function once<Value extends object>(compute: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= compute());
}
