import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { breaksBetween, promisesOf } from '../support/api-promises.js';

// The openapi.json of the release's commit, byte for byte. Never remake it.
const released = () =>
  JSON.parse(gunzipSync(readFileSync('test/fixtures/openapi-2a608d4.json.gz')).toString());

test('every released route, parameter, field and enum value is still there', () => {
  expect(promisesOf(released()).offers.size).toBeGreaterThan(5000);
  expect(breaksBetween(released(), JSON.parse(readFileSync('openapi.json', 'utf8')))).toEqual([]);
});

const list = ({ paths }) => paths['/api/v1/forms/{form}/submissions'].get;
const form = ({ components }) => components.schemas.FormResource;

test.each([
  ['gone: DELETE /api/v1/forms/{form}', ({ paths }) => delete paths['/api/v1/forms/{form}'].delete],
  ['is named Submissions_', (api) => (list(api).operationId = 'other')],
  ['query q', (api) => (list(api).parameters = list(api).parameters.filter(({ name }) => name !== 'q'))],
  ['.data.name', (api) => delete form(api).properties.name],
  ['.data.name is string', (api) => (form(api).properties.name.type = 'integer')],
  ['.data.name is always there', (api) => (form(api).required = [])],
  ['.data.status may be "closed"', (api) => (form(api).properties.status.enum = ['published'])],
  ['now required', (api) => list(api).parameters.push({ in: 'query', name: 'why', required: true })],
])('the check notices "%s"', (expected, change) => {
  const changed = released();
  change(changed);
  expect(breaksBetween(released(), changed)).toContainEqual(expect.stringContaining(expected));
});

test('the check allows additions', () => {
  const changed = released();
  form(changed).properties.colour = { type: 'string' };
  form(changed).properties.status.enum.push('paused');
  list(changed).parameters.push({ in: 'query', name: 'why', required: false });
  expect(breaksBetween(released(), changed)).toEqual([]);
});
