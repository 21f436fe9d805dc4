// Runs the migrations once, into the database that each test server's own is copied from.
import 'reflect-metadata';
import pg from 'pg';
import { MIGRATIONS } from '../../dist/migrations/index.js';
import { openDatabase } from '../../dist/src/platform/database/open-database.js';
import { Log } from '../../dist/src/platform/logging/log.js';

const { TEST_DATABASE_URL, TEST_TEMPLATE } = process.env;
const admin = new pg.Client(TEST_DATABASE_URL);
await admin.connect();
await admin.query(`CREATE DATABASE ${TEST_TEMPLATE}`);
await admin.end();

const url = Object.assign(new URL(TEST_DATABASE_URL), { pathname: TEST_TEMPLATE });
const database = await openDatabase(url.href, { entities: [], migrations: MIGRATIONS }, new Log('silent'));
await database.close();
