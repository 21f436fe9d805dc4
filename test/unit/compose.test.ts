import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { Settings } from '../../src/platform/config/settings.js';

const text = readFileSync('docker-compose.yml', 'utf8');
const GIVEN = {
  PUBLIC_URL: 'https://forms.example.com',
  APP_SECRET: 'a'.repeat(64),
  POSTGRES_PASSWORD: 'b'.repeat(64),
};

/** The file as Compose reads it with these variables. */
function composeWith(variables) {
  const filled = text.replace(/\$\{(\w+):([?-])([^}]*)\}/g, (_, name, kind, rest) => {
    if (!variables[name] && kind === '?') throw new Error(rest);
    return variables[name] || rest;
  });
  return parse(filled, { merge: true });
}

describe('docker-compose.yml', () => {
  const { services, volumes } = composeWith(GIVEN);

  it.each(Object.keys(GIVEN))('does not start without %s', (name) => {
    expect(() => composeWith({ ...GIVEN, [name]: '' })).toThrow(name);
  });

  it.each(['api', 'worker'])('gives the %s settings that fit the other services', (role) => {
    const service = services[role];
    const settings = new Settings(service.environment);
    // The image's health check needs the worker to listen too.
    expect(settings).toMatchObject({
      role,
      listens: true,
      host: '0.0.0.0',
      port: 3000,
      appSecret: GIVEN.APP_SECRET,
    });
    expect(settings.publicUrl).toBe(GIVEN.PUBLIC_URL);

    const database = new URL(settings.databaseUrl);
    expect(services[database.hostname].environment).toEqual({
      POSTGRES_USER: database.username,
      POSTGRES_PASSWORD: database.password,
      POSTGRES_DB: database.pathname.slice(1),
    });
    expect(services[new URL(settings.redisUrl).hostname].image).toMatch(/^redis:/);
    expect(service.volumes).toEqual([`files:${settings.dataDir}`]);
    expect(Number(/^(\d+)s$/.exec(service.stop_grace_period)[1])).toBeGreaterThan(20);
  });

  it('publishes only the API, and on loopback', () => {
    const published = Object.entries(services).flatMap(([name, { ports }]) => (ports ? [[name, ports]] : []));
    expect(published).toEqual([['api', ['127.0.0.1:3000:3000']]]);
  });

  it('keeps the database where PostgreSQL 18 writes it', () => {
    expect(services.postgres).toMatchObject({
      image: 'postgres:18',
      volumes: ['database:/var/lib/postgresql'],
    });
    expect(Object.keys(volumes)).toEqual(['database', 'files']);
  });
});
