import type { JsonObject, JsonValue } from '../../schemas/json-value.js';

export type { JsonObject, JsonValue };

/** Matches every key made of digits, escaped ones too, and a few harmless others. */
const POSSIBLE_INTEGER_KEY = /"[\d\\][\d\\u]*"\s*:/;
const STRING_AND_COLON = /"[^"\\]*(?:\\.[^"\\]*)*"(\s*:)?/g;

/**
 * An object that lists its keys in the given order. JavaScript moves keys such as "2" to the front, so an object
 * that has them out of place is a Proxy. Spreading it into another object loses the order again.
 */
export function orderedObject<T>(entries: Iterable<[string, T]>): Record<string, T> {
  const object: Record<string, T> = {};
  let order: Set<string> | undefined;
  for (const [key, value] of entries) {
    const first = key.charCodeAt(0);
    if (first >= 0x30 && first <= 0x39) order ??= new Set(Object.keys(object));
    order?.add(key);
    if (key === '__proto__') {
      Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
    } else {
      object[key] = value;
    }
  }
  return order ? withKeyOrder(object, [...order]) : object;
}

function withKeyOrder<T extends object>(object: T, order: string[]): T {
  if (Object.keys(object).every((key, index) => key === order[index])) return object;
  return new Proxy(object, {
    // Worked out on each call, so that keys can still be added and deleted.
    ownKeys: (target) => [
      ...new Set([...order.filter((key) => Object.hasOwn(target, key)), ...Reflect.ownKeys(target)]),
    ],
  });
}

/** Parses JSON that we wrote ourselves, keeping the order of keys at every depth. */
export function parseStoredJson(text: string): JsonValue {
  if (!POSSIBLE_INTEGER_KEY.test(text)) return JSON.parse(text) as JsonValue;
  // With a prefix no key looks like an integer, so JSON.parse leaves them all in place.
  const prefixed = text.replace(STRING_AND_COLON, (token, colon) => (colon ? `"_${token.slice(1)}` : token));
  return withoutPrefixes(JSON.parse(prefixed) as JsonValue);
}

function withoutPrefixes(value: JsonValue): JsonValue {
  if (value === null || typeof value !== 'object') return value;
  if (Array.isArray(value)) return value.map(withoutPrefixes);
  return orderedObject(Object.entries(value).map(([key, item]) => [key.slice(1), withoutPrefixes(item)]));
}
