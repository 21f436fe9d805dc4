// Types the dashboard's client from openapi.json.
import { writeFileSync } from 'node:fs';
import openapiTypes, { astToString } from 'openapi-typescript';

const types = await openapiTypes(new URL('../openapi.json', import.meta.url), {
  emptyObjectsUnknown: true,
  silent: true,
});
writeFileSync(new URL('../dashboard/src/api/schema.d.ts', import.meta.url), astToString(types));
