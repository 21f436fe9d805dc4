// Not `randomUUID`, which pages on plain HTTP lack.
export const randomId = (): string => crypto.getRandomValues(new Uint32Array(4)).join('-');
