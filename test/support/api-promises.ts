/**
 * Flattens an OpenAPI document into sentences. `offers` are what a program may rely on, and must never go;
 * `demands` are what it must send, and must never grow for a request that it already makes.
 */
export function promisesOf(document) {
  const [offers, demands] = [new Set(), new Map()];

  function walk(schema, place, isAnswer, trail = []) {
    if (schema.$ref) {
      const name = schema.$ref.split('/').at(-1);
      if (!trail.includes(name)) walk(document.components.schemas[name], place, isAnswer, [...trail, name]);
      return;
    }
    offers.add(place);
    if (schema.type) offers.add(`${place} is ${schema.type}`);
    if (schema.nullable && !isAnswer) offers.add(`${place} may be null`);
    for (const value of schema.enum ?? []) offers.add(`${place} may be ${JSON.stringify(value)}`);
    for (const name of schema.required ?? []) {
      if (isAnswer) offers.add(`${place}.${name} is always there`);
      else demands.set(`${place}.${name}`, place);
    }
    for (const [name, property] of Object.entries(schema.properties ?? {}))
      walk(property, `${place}.${name}`, isAnswer, trail);
    if (schema.items) walk(schema.items, `${place}[]`, isAnswer, trail);
    if (typeof schema.additionalProperties === 'object')
      walk(schema.additionalProperties, `${place}.*`, isAnswer, trail);
    for (const part of [schema.allOf, schema.oneOf, schema.anyOf].flatMap((parts) => parts ?? []))
      walk(part, place, isAnswer, trail);
  }

  function walkContent({ content = {} } = {}, place, isAnswer) {
    for (const [type, { schema = {} }] of Object.entries(content)) walk(schema, `${place} ${type}`, isAnswer);
  }

  for (const [path, operations] of Object.entries(document.paths)) {
    for (const [method, operation] of Object.entries(operations)) {
      const route = `${method.toUpperCase()} ${path}`;
      offers.add(route).add(`${route} is named ${operation.operationId}`);
      for (const { in: where, name, required, schema = {} } of operation.parameters ?? []) {
        walk(schema, `${route} ${where} ${name}`, false);
        if (required) demands.set(`${route} ${where} ${name}`, route);
      }
      walkContent(operation.requestBody, `${route} takes`, false);
      for (const [status, response] of Object.entries(operation.responses)) {
        offers.add(`${route} answers ${status}`);
        const shared = response.$ref && document.components.responses[response.$ref.split('/').at(-1)];
        walkContent(shared ?? response, `${route} answers ${status}`, true);
      }
    }
  }
  return { offers, demands };
}

/** What a program that was written for `released` could trip over in `current`. */
export function breaksBetween(released, current) {
  const [before, now] = [promisesOf(released), promisesOf(current)];
  const gone = [...before.offers].filter((offer) => !now.offers.has(offer));
  const demanded = [...now.demands].filter(
    ([demand, holder]) => before.offers.has(holder) && !before.demands.has(demand),
  );
  return [...gone.map((offer) => `gone: ${offer}`), ...demanded.map(([demand]) => `now required: ${demand}`)];
}
