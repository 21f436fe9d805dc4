export default async function afterAllTests() {
  await globalThis.stopTestPostgres?.();
}
