import { build } from './build.js';

export default async function beforeApiTests() {
  build('server');
  // Only now is there a build for it to import.
  const { startPostgres } = await import('./postgres.js');
  await startPostgres();
}
