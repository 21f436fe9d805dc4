import { invalidBody } from './body-errors.js';
import { FieldCollector, type Fields } from './field-collector.js';

/**
 * Reads what enctype="text/plain" sends: `name=value`, one to a line. The format has no escapes, so a line that
 * does not start a field continues the value before it.
 */
export function parsePlainText(text: string): Fields {
  const lineBreak = text.includes('\r\n') ? '\r\n' : '\n';
  const collector = new FieldCollector();
  let name: string | undefined;
  let value = '';
  for (const line of (text.endsWith(lineBreak) ? text.slice(0, -lineBreak.length) : text).split(lineBreak)) {
    const equals = line.indexOf('=');
    if (equals > 0) {
      if (name !== undefined) collector.addFormField(name, value);
      name = line.slice(0, equals);
      value = line.slice(equals + 1);
    } else if (name !== undefined) {
      value += lineBreak + line;
    } else if (line !== '') {
      throw invalidBody(
        'The text/plain body is neither a JSON object nor lines of name=value.',
        'Remove enctype="text/plain" from the form, or send a JSON object.',
      );
    }
  }
  if (name !== undefined) collector.addFormField(name, value);
  return collector.fields;
}
