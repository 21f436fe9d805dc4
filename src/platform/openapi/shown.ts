import { ApiProperty } from '@nestjs/swagger';

interface ShownOptions {
  nullable?: boolean;
  optional?: boolean;
  choices?: readonly string[];
}

function schemaOf(example: unknown): object {
  if (Array.isArray(example)) return { type: 'array', items: schemaOf(example[0]) };
  if (typeof example === 'object') return { type: 'object', additionalProperties: true };
  if (typeof example === 'number') return { type: Number.isInteger(example) ? 'integer' : 'number' };
  return { type: typeof example };
}

function property(schema: object, description: string | undefined, options: ShownOptions): PropertyDecorator {
  const { nullable, optional, choices } = options;
  const extras = {
    ...(nullable && { nullable }),
    ...(choices && { enum: [...choices, ...(nullable ? [null] : [])] }),
  };
  return ApiProperty({ ...schema, description, required: !optional, ...extras });
}

/** Documents a key of an answer. Its type is that of the example. */
export function Shown(example: unknown, description?: string, options: ShownOptions = {}): PropertyDecorator {
  return property({ ...schemaOf(example), example }, description, options);
}

export function ShownTime(description?: string, options: ShownOptions = {}): PropertyDecorator {
  return property(
    { type: 'string', format: 'date-time', example: '2026-05-19T15:00:00.000Z' },
    description,
    options,
  );
}

type Shape = new () => object;

export function ShownAs(
  shape: Shape | [Shape],
  description?: string,
  options: ShownOptions = {},
): PropertyDecorator {
  return property({ type: shape }, description, options);
}
