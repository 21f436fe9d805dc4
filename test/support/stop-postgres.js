import pg from 'pg';

export default async function stopPostgres() {
  if (globalThis.stopTestPostgres) return globalThis.stopTestPostgres();
  const admin = new pg.Client(process.env.TEST_DATABASE_URL);
  await admin.connect();
  await admin.query(`DROP DATABASE ${process.env.TEST_TEMPLATE}`).finally(() => admin.end());
}
