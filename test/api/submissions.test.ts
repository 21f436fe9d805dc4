import { send } from '../support/http.js';
import { startTestServer } from '../support/server.js';

let server, team, form, base;
beforeAll(async () => {
  server = await startTestServer();
});
beforeEach(async () => {
  team = await server.createTeam();
  form = await team.createForm();
  base = `/forms/${form.id}/submissions`;
});

async function add(name, { at, status, to = form, ...fields } = {}) {
  const { id } = (await send(to.endpoint, { json: { name, ...fields } })).body;
  await server.sql(
    'UPDATE submissions SET submitted_at = coalesce($2, submitted_at), status = coalesce($3, status) WHERE id = $1',
    [id, at, status],
  );
  return id;
}
const list = async (query = '', path = base) => (await team.get(`${path}?${query}`)).body;
const names = async (query, path) => (await list(query, path)).data.map(({ payload }) => payload.name);

describe('lists', () => {
  test.each([
    ['', ['c', 'b', 'a']],
    ['folder=spam', ['d']],
    ['folder=all', ['d', 'c', 'b', 'a']],
    ['status=spam', ['d']],
    ['status=failed', ['b']],
    ['status=processed&folder=all', ['a']],
    ['status=spam&folder=inbox', []],
  ])('?%s gives %j with an exact total', async (query, expected) => {
    for (const [name, status] of Object.entries({ a: 'processed', b: 'failed', c: 'received', d: 'spam' }))
      await add(name, { status });
    expect(await names(query)).toEqual(expected);
    expect((await list(query)).meta.total).toBe(expected.length);
  });

  test("all forms are merged, and no other team's", async () => {
    await add('a');
    await add('b', { to: await team.createForm() });
    await add('foreign', { to: await (await server.createTeam()).createForm() });
    await add('c');
    expect(await names('', '/submissions')).toEqual(['c', 'b', 'a']);
    expect(await names('per_page=1&page=2', '/submissions')).toEqual(['b']);
  });

  test('cursors neither skip nor repeat while rows arrive, also among equal times', async () => {
    for (const name of 'abcdefg') await add(name, { at: '2026-05-19T15:00:00Z' });
    const seen = [];
    for (let cursor = ''; cursor !== null; await add('new')) {
      const { data, meta } = await list(`per_page=3&cursor=${cursor}`);
      seen.push(...data.map(({ payload }) => payload.name));
      cursor = meta.next_cursor;
    }
    expect(seen.join('')).toBe('gfedcba');
  });

  test.each([
    ['until=2026-05-19', ['afternoon']],
    ['since=2026-05-20', ['night']],
    ['until=2026-05-19&tz=America/New_York', ['night', 'afternoon']],
    ['since=2026-05-20&tz=Asia/Tokyo', ['night', 'afternoon']],
    ['since=2026-05-19T15:00:00Z&until=2026-05-19T15:00:00Z', ['afternoon']],
    ['until=2026-05-19T16:59:00+02:00', []],
    ['until=2026-05-19 17:00&tz=Europe/Berlin', ['afternoon']],
  ])('?%s gives %j', async (query, expected) => {
    await add('afternoon', { at: '2026-05-19T15:00:00Z' });
    await add('night', { at: '2026-05-20T02:00:00Z' });
    expect(await names(query)).toEqual(expected);
  });

  test.each([
    'since=2026-02-30',
    'since=03/04/2026',
    'tz=Mars/Olympus',
    'folder=bin',
    'until=2026-01-01&since=2026-01-02',
  ])('?%s is a 400', async (query) => {
    expect((await list(query)).errors).toHaveProperty(query.split('=')[0]);
  });

  test.each([
    ['STRASSE', ['Straße']],
    ['οδος', ['ΟΔΟΣΤΡΩΜΑ']],
    ['istanbul', ['İstanbul']],
    ['RENE\u0301E', ['Renée']],
    ['%', ['100%']],
    ['_', []],
    ['deep', ['nested']],
    ['name', []],
    ['\0', []],
  ])('a search for %j finds %j', async (text, expected) => {
    for (const name of ['Straße', 'ΟΔΟΣΤΡΩΜΑ', 'İstanbul', 'Renée', '100%']) await add(name);
    await add('nested', { list: [{ a: 'Deep' }] });
    expect(await names(`q=${encodeURIComponent(text)}`)).toEqual(expected);
  });
});

describe('changes', () => {
  test('a submission is moved, rescued and deleted', async () => {
    const id = await add('a');
    expect((await team.put(`${base}/${id}`, { folder: 'spam' })).body.data).toMatchObject({
      status: 'spam',
      payload: { name: 'a' },
    });
    expect([await names(), await names('folder=spam')]).toEqual([[], ['a']]);
    expect((await team.patch(`${base}/${id}`, { folder: 'inbox' })).body.data.spam).toEqual({
      score: 0,
      reason: null,
    });
    expect((await team.delete(`${base}/${id}`)).body).toEqual({ ok: true });
    for (const answer of [
      await team.get(`${base}/${id}`),
      await team.delete(`${base}/${id}`),
      await team.put(`${base}/${id}`, { folder: 'spam' }),
    ]) {
      expect(answer.status).toBe(404);
    }
  });

  test('moving shows no content to a caller who may not read it', async () => {
    const id = await add('secret');
    await server.sql(`UPDATE tokens SET abilities = '{submissions:write}' WHERE team_id = $1`, [team.id]);
    expect((await team.put(`${base}/${id}`, { folder: 'spam' })).body.data).toEqual({
      id,
      form_id: form.id,
      status: 'spam',
    });
    expect((await team.get(`${base}/${id}`)).body).toMatchObject({
      error: 'missing_ability',
      required: 'submissions:read',
    });
  });

  test("bulk actions touch only this form's submissions, and name the others", async () => {
    const otherForm = await team.createForm();
    const ids = [await add('a'), await add('b'), await add('other', { to: otherForm })];
    const bulk = async (action, ids) => (await team.post(`${base}/bulk`, { ids, action })).body;
    expect((await bulk('mark_spam', ids)).data).toEqual({ affected: 2, not_found: [ids[2]] });
    await bulk('mark_not_spam', [ids[0]]);
    expect([await names(), await names('folder=spam')]).toEqual([['a'], ['b']]);
    await bulk('delete', ids);
    expect(await names('folder=all', '/submissions')).toEqual(['other']);
    expect(
      (
        await bulk(
          'delete',
          Array.from({ length: 501 }, (_, n) => `sub_${n}`),
        )
      ).errors,
    ).toHaveProperty('ids');
  });
});

describe('stats', () => {
  test('follow arrivals, moves and deletions', async () => {
    const ids = [await add('a'), await add('b'), await add('c'), await add('d', { _gotcha: 'x' })];
    await add('elsewhere', { to: await team.createForm() });
    await team.put(`${base}/${ids[0]}`, { folder: 'spam' });
    await team.delete(`${base}/${ids[1]}`);
    const { data } = (await team.get(`/forms/${form.id}/stats`)).body;
    expect(data).toMatchObject({ total: 3, inbox: 1, spam: 2 });
    expect(data.days).toHaveLength(30);
    expect(data.days.reduce((sum, { count, spam }) => sum + count + spam, 0)).toBe(3);
    expect((await team.get('/stats')).body.data).toMatchObject({ total: 4, inbox: 2, spam: 2 });
    expect((await team.get(`/forms/${form.id}`)).body.data.submission_count).toBe(1);
  });

  test.each([
    ['America/Havana', '2026-11-01', 25],
    ['America/Havana', '2026-03-08', 23],
    ['Atlantic/Azores', '2026-10-25', 25],
    ['America/Santiago', '2026-04-04', 25],
    ['America/Santiago', '2026-09-06', 23],
    ['Pacific/Apia', '2011-12-30', 0],
  ])('and filters put each row on one day in %s, where %s has %d hours', async (tz, date, hours) => {
    const noon = Date.parse(`${date}T12:00Z`);
    const HOUR = 3_600_000;
    const times = Array.from({ length: 60 }, (_, hour) => new Date(noon + (hour - 30) * HOUR));
    await Promise.all(times.map((at) => add(at.toISOString(), { at })));
    const dateThere = (time) => time.toLocaleDateString('sv', { timeZone: tz });
    const dates = [-2, -1, 0, 1, 2].map((days) =>
      new Date(noon + days * 24 * HOUR).toISOString().slice(0, 10),
    );
    const expected = dates.map((day) => times.filter((time) => dateThere(time) === day).length);
    expect(expected[2]).toBe(hours);

    const { days } = (await team.get(`/stats?since=${dates[0]}&until=${dates[4]}&tz=${tz}`)).body.data;
    expect(days).toEqual(dates.map((day, at) => ({ date: day, count: expected[at], spam: 0 })));
    for (const [at, day] of dates.entries()) {
      const query = `since=${day}&until=${day}&tz=${tz}`;
      expect(await names(`${query}&per_page=100`)).toHaveLength(expected[at]);
      expect((await team.get(`/stats?${query}`)).body.data.total).toBe(expected[at]);
    }
  });

  test('count days in the given zone, with empty days too', async () => {
    await add('before midnight in Nepal', { at: '2026-05-19T18:14:59Z' });
    await add('after it', { at: '2026-05-19T18:15:00Z', status: 'spam' });
    expect(
      (await team.get('/stats?since=2026-05-18&until=2026-05-20&tz=Asia/Kathmandu')).body.data.days,
    ).toEqual([
      { date: '2026-05-18', count: 0, spam: 0 },
      { date: '2026-05-19', count: 1, spam: 0 },
      { date: '2026-05-20', count: 0, spam: 1 },
    ]);
    expect((await team.get('/stats?since=2000-01-01')).status).toBe(400);
  });
});
