import { type ArgumentMetadata, Injectable, type PipeTransform } from '@nestjs/common';
import { type InputClass, readInput } from './input-shape.js';

@Injectable()
export class InputPipe implements PipeTransform {
  transform(value: unknown, { type, metatype, data }: ArgumentMetadata): unknown {
    // PostgreSQL refuses NUL even in a comparison.
    if (type === 'param' && typeof value === 'string') return value.replaceAll('\0', '\uFFFD');
    if ((type !== 'body' && type !== 'query') || data !== undefined) return value;
    return readInput(metatype as InputClass, value ?? {}, type);
  }
}
