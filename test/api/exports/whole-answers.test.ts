import { parse } from 'csv-parse/sync';
import ExcelJS from 'exceljs';
import fc from 'fast-check';
import { DateTime } from 'luxon';
import { timeWriter } from '../../../src/exports/times.js';
import { formData, send } from '../../support/http.js';
import { call } from '../../support/mcp.js';
import { startTestServer } from '../../support/server.js';
import { readyExport } from '../../support/stored-exports.js';

const OWN = ['id', 'ip', 'user_agent', 'submitted_at', 'status'];
const ADA = 'ada@example.com';
let server, team;

beforeAll(async () => {
  server = await startTestServer();
});
beforeEach(async () => {
  team = await server.createTeam();
});

async function submit(form, json, options = { json }) {
  const { status, body } = await send(`${server.url}/f/${form.public_id}`, options);
  expect(status).toBe(200);
  return body.id;
}
const formOf = (fields, settings = {}) => team.createForm({ schema: { fields }, ...settings });
const revise = async (form, fields) =>
  expect((await team.patch(`/forms/${form.id}`, { schema: fields && { fields } })).status).toBe(200);
const download = (form, query = '') => team.get(`/forms/${form.id}/submissions/export?folder=all&${query}`);

/** The header, then the rows from the oldest on, without the columns that every export has. */
function answersIn(csv, delimiter = ',') {
  const [header, ...rows] = parse(csv, { bom: true, delimiter });
  const first = header.indexOf('id');
  expect(header.slice(first, first + OWN.length)).toEqual(OWN);
  return [header, ...rows.reverse()].map((row) => row.toSpliced(first, OWN.length, '…'));
}
const table = async (form, query) => answersIn((await download(form, query)).bytes);
async function sheetRows(form, query = '') {
  const book = await new ExcelJS.Workbook().xlsx.load((await download(form, `format=xlsx&${query}`)).bytes);
  return book.worksheets[0]
    .getSheetValues()
    .slice(1)
    .map((row) => row.slice(1));
}

describe('what the usual columns do not show', () => {
  test('adds no column while an answer shows the address, and one once none does', async () => {
    const form = await team.createForm();
    await submit(form, { email: 'Ada@Example.com', _replyto: ADA });
    await submit(form, { note: `Write to ${ADA}.`, _replyto: ADA });
    await submit(form, { email: 'bob@example.com' });
    expect((await table(form))[0]).toEqual(['email', 'note', '…']);

    await submit(form, { note: 'Ask steve@example.com', _replyto: 'eve@example.com' });
    const rows = await table(form);
    expect(rows[0]).toEqual(['email', 'note', '…', 'reply_to']);
    expect(rows.slice(1).map((row) => row[3])).toEqual([ADA, ADA, 'bob@example.com', 'eve@example.com']);
    expect((await table(form, 'q=bob'))[0]).toEqual(['email', '…']);
  });

  test('comes last, as text, and apart from fields of the same name', async () => {
    const fields = [{ name: 'reply_to' }, { name: 'extra.city' }];
    const form = await formOf(fields, { unknown_fields: 'keep' });
    await submit(form, { reply_to: 'first' });
    await submit(form, { reply_to: 'second', city: '=1+1', '=tags': ['a', 'b'], _replyto: ADA });
    await revise(form, [...fields, { name: 'city' }]);
    const multipart = formData([
      ['city', 'Bern'],
      ['@cv', new File(['Hello'], 'cv.txt')],
    ]);
    await submit(form, null, { multipart });

    const added = ['extra.extra.city', 'extra.=tags', 'submission.reply_to', 'ignored_fields'];
    expect(await table(form)).toEqual([
      ['reply_to', 'extra.city', 'city', '…', ...added],
      ['first', '', '', '…', '', '', '', ''],
      ['second', '', '', '…', "'=1+1", 'a|b', ADA, ''],
      ['', '', 'Bern', '…', '', '', '', "'@cv"],
    ]);
    const [header, newest, second] = await sheetRows(form);
    expect([header.slice(8), newest[11], second.slice(8)]).toEqual([added, '@cv', ['=1+1', 'a|b', ADA]]);
  });

  test('shares a column past the limit, and loses nothing', async () => {
    const form = await formOf([{ name: 'a' }], { unknown_fields: 'keep' });
    const extras = (row) =>
      Object.fromEntries(Array.from({ length: 600 }, (_, n) => [`n${row}_${n}`, `v${n}`]));
    for (const row of [0, 1]) await submit(form, extras(row));
    const [header, , newest] = await table(form);
    expect([header.length, header.at(-1)]).toEqual([1003, 'other_extra_fields']);
    const own = header.slice(2, -1).map((name, index) => [name.replace('extra.', ''), newest[index + 2]]);
    expect({ ...Object.fromEntries(own.filter(([, text]) => text)), ...JSON.parse(newest.at(-1)) }).toEqual(
      extras(1),
    );
  });
});

const choice = (type, name, label, options) => ({
  type,
  name,
  label,
  options: Object.entries(options).map(([value, text]) => ({ value, label: text })),
});

describe('labels', () => {
  test("show every answer in its own version's words", async () => {
    const form = await team.createForm();
    await submit(form, { place: 'o1', ok: true });
    const tick = { type: 'boolean', name: 'ok', label: '=Agreed?' };
    await revise(form, [choice('radio', 'place', 'Where now?', { o1: 'Remote' }), tick]);
    await submit(form, { place: 'o1', ok: true });
    await revise(form, [choice('checkbox', 'place', 'Where next?', { o1: 'Office', o2: 'Abroad' }), tick]);
    await submit(form, { place: ['o2', 'o1'] });

    expect(await table(form, 'labels=true')).toEqual([
      ['Where next?', 'Where now?', 'place', "'=Agreed?", 'ok', '…'],
      ['', '', 'o1', '', 'Yes', '…'],
      ['', 'Remote', '', 'Yes', '', '…'],
      ['Abroad|Office', '', '', 'No', '', '…'],
    ]);
    expect(await table(form)).toEqual([
      ['place', 'ok', '…'],
      ['o1', 'true', '…'],
      ['o1', 'true', '…'],
      ['o2|o1', 'false', '…'],
    ]);
  });

  test('stay apart where they are equal, and leave numbers, dates and files what they are', async () => {
    const form = await formOf([
      { type: 'number', name: 'a', label: 'Yours' },
      { type: 'date', name: 'b', label: 'Yours' },
      choice('select', 'c', 'status', { us: 'Georgia', ge: 'Georgia' }),
      { type: 'file', name: 'cv', label: 'Your CV' },
    ]);
    const sent = Object.entries({ a: '1.5', b: '2026-05-19', c: 'ge', cv: new File(['Hello'], 'cv.txt') });
    await submit(form, null, { multipart: formData(sent) });
    const [header, row] = await sheetRows(form, 'labels=true&decimal=comma');
    expect(header).toEqual(['Yours (a)', 'Yours (b)', 'status (c)', 'Your CV', 'Your CV (link)', ...OWN]);
    expect(row.slice(0, 4)).toEqual([1.5, new Date('2026-05-19'), 'Georgia (ge)', 'cv.txt']);
    expect((await send(row[4])).text).toBe('Hello');
  });

  test('share a column past the limit of earlier wordings', async () => {
    const names = Array.from({ length: 150 }, (_, n) => `f${n}`);
    const form = await team.createForm();
    for (let version = 0; version < 8; version++) {
      await revise(
        form,
        names.map((name) => ({ name, label: `${name} in ${version}` })),
      );
      await submit(form, Object.fromEntries(names.map((name) => [name, `said in ${version}`])));
    }
    const [header, ...rows] = await table(form, 'labels=true');
    expect([header.length, header.at(-2)]).toEqual([150 + 1000 + 2, 'other_fields']);
    rows.forEach((row, version) => {
      const headed = header.slice(0, -2).filter((_, index) => row[index]);
      const shared = Object.keys(JSON.parse(row.at(-2) || '{}')).map((name) => `${name} in ${version}`);
      expect([...headed, ...shared]).toEqual(names.map((name) => `${name} in ${version}`));
    });
  });

  test('are found by a search, in the version that was answered', async () => {
    const place = (type, options) => [choice(type, 'place', 'Where?', options), { name: 'note' }];
    const form = await formOf(place('radio', { o1: 'Zürich 100%', o2: 'Office' }));
    const old = await submit(form, { place: 'o1' });
    await submit(form, { place: 'o2', note: 'o1' });
    await revise(form, place('checkbox', { o1: 'Bern', o2: 'Near Zürich' }));
    await submit(form, { place: ['o1'] });
    const ticked = await submit(form, { place: ['o1', 'o2'] });
    const typed = await submit(form, { note: 'From zürich' });
    await submit(await formOf(place('radio', { o1: 'Basel' })), { place: 'o1' });

    const ids = (rows) => rows.map(({ id }) => id);
    const listed = async (path, q) =>
      ids((await team.get(`${path}/submissions?q=${encodeURIComponent(q)}`)).body.data);
    const q = 'ZÜRICH';
    expect([
      await listed(`/forms/${form.id}`, q),
      await listed('', q),
      ids((await download(form, `format=json&q=${encodeURIComponent(q)}`)).body.submissions),
      ids((await call(server, team.token, 'list_submissions', { form_id: form.id, q })).data),
    ]).toEqual(Array(4).fill([typed, ticked, old]));
    expect(await table(form, 'q=100%25')).toEqual([
      ['place', 'note', '…'],
      ['o1', '', '…'],
    ]);
    expect([await listed('', '%'), await listed('', 'Where')]).toEqual([[old], []]);
  });
});

test('a search finds a reply address that an upgrade filled in', async () => {
  const form = await team.createForm();
  const [id] = [await submit(form, { a: 1 }), await submit(form, { a: 2 })];
  await server.sql('UPDATE submissions SET reply_to = $2 WHERE id = $1', [id, ADA]);
  expect(await table(form, 'q=ADA@Ex')).toEqual([
    ['a', '…', 'reply_to'],
    ['1', '…', ADA],
  ]);
});

test.each([
  ['comma', ','],
  ['semicolon', ';'],
  ['tab', '\t'],
])('decimal=comma changes numbers alone, with the delimiter %s', async (name, delimiter) => {
  const form = await team.createForm();
  await submit(form, { price: -9.99, whole: 1200, text: '9.99', nested: { n: 1.5 } });
  const { bytes } = await download(form, `decimal=comma&delimiter=${name}`);
  expect(answersIn(bytes, delimiter)[1]).toEqual(['-9,99', '1200', '9.99', '{"n":1.5}', '…']);
});

describe('local_times', () => {
  test('follows the clock across a change, in CSV and in date cells', async () => {
    const form = await team.createForm();
    for (const time of ['2026-03-29T00:59:59Z', '2026-03-29T01:00:00Z', '2026-07-01T22:30:00Z'])
      await server.sql('UPDATE submissions SET submitted_at = $2 WHERE id = $1', [
        await submit(form, { time }),
        time,
      ]);
    const times = async (query) =>
      parse((await download(form, query)).bytes, { bom: true, columns: true }).map((row) => row.submitted_at);
    const berlin = ['2026-07-02 00:30:00', '2026-03-29 03:00:00', '2026-03-29 01:59:59'];
    expect(await times('local_times=true&tz=Europe/Berlin')).toEqual(berlin);
    expect((await times('local_times=true'))[0]).toBe('2026-07-01 22:30:00');
    expect((await times('tz=Europe/Berlin'))[0]).toBe('2026-07-01T22:30:00.000Z');
    const [, ...rows] = await sheetRows(form, 'local_times=true&tz=Europe/Berlin');
    expect(rows.map((row) => row[4])).toEqual(berlin.map((time) => new Date(`${time}Z`)));
  });

  test('agrees with the zone at any time', () => {
    const zones = fc.constantFrom('America/Havana', 'Australia/Lord_Howe', 'Asia/Kathmandu', 'Europe/London');
    const changes = fc.constantFrom('2026-11-01', '2026-10-04', '2026-04-05', '2026-03-29', '2026-10-25');
    const offsets = fc.array(fc.integer({ min: -172_800_000, max: 172_800_000 }), { minLength: 1 });
    const property = fc.property(zones, changes, offsets, (tz, day, distances) => {
      const write = timeWriter({ local_times: true, tz });
      for (const distance of distances) {
        const time = DateTime.fromMillis(Date.parse(day) + distance, { zone: 'utc' });
        expect(write(time.toFormat("yyyy-MM-dd HH:mm:ss.SSS'+00'"))).toBe(
          time.setZone(tz).toFormat('yyyy-MM-dd HH:mm:ss'),
        );
      }
    });
    fc.assert(property, { seed: 3 });
  });
});

test('the options reach background exports and MCP, leave JSON alone, and refuse other values', async () => {
  const form = await formOf([{ type: 'number', name: 'n', label: 'Price' }]);
  const id = await submit(form, { n: 1.5 });
  await server.sql(`UPDATE submissions SET submitted_at = '2026-05-19T15:00Z' WHERE id = $1`, [id]);
  const options = { labels: true, decimal: 'comma', local_times: true, tz: 'Asia/Tokyo', bom: false };
  const expected = `Price,${OWN}\r\n"1,5",${id},127.0.0.1,,2026-05-20 00:00:00,processed\r\n`;
  const { download_url } = await readyExport(team, form, options);
  expect((await send(download_url, { method: 'POST' })).text).toBe(expected);
  expect(
    (await call(server, team.token, 'export_submissions', { form_id: form.id, ...options })).content,
  ).toBe(expected);
  const json = await download(form, `format=json&${new URLSearchParams(options)}`);
  expect(json.body.submissions).toEqual(await team.stored(form));
  expect((await download(form, 'decimal=dot')).body.errors).toEqual({
    decimal: ['Must be one of point, comma.'],
  });
});
