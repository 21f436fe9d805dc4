import { PUBLIC_DOORS } from '../../support/doors.js';
import { formData, send } from '../../support/http.js';
import { startTestServer } from '../../support/server.js';

let team;
beforeAll(async () => {
  team = await (await startTestServer()).createTeam();
});

const options = ['Sales', 'Help', 'Jobs'];
const topics = { type: 'checkbox', name: 'topics', options };
const formWith = (...fields) => team.createForm({ schema: { fields }, unknown_fields: 'keep' });
const kept = async (form) =>
  (await team.stored(form)).map(({ payload, extra_fields, ignored_fields }) => [
    payload,
    extra_fields,
    ignored_fields,
  ]);

test.each(Object.keys(PUBLIC_DOORS))('%s reads indexed names as a list, in every encoding', async (door) => {
  const form = await formWith(topics, { type: 'ranking', name: 'order', options });
  const json = {
    'topics[0]': 'Sales',
    'order[10]': 'Help',
    'order[4294967296]': 'Sales',
    'order[9]': 'Jobs',
    'topics[1]': 'Help',
  };
  for (const body of [{ json }, { form: json }, { multipart: formData(Object.entries(json)) }])
    expect((await PUBLIC_DOORS[door](form, body)).status).toBe(200);
  const row = [{ topics: ['Sales', 'Help'], order: ['Jobs', 'Help', 'Sales'] }, {}, []];
  expect(await kept(form)).toEqual([row, row, row]);
});

test('a list that a condition hides is not kept under its indexed names', async () => {
  const form = await formWith({ name: 'a' }, { ...topics, visible_if: { field: 'a', value: 'show' } });
  await send(form.endpoint, { form: 'a=x&topics[0]=Sales' });
  expect(await kept(form)).toEqual([[{ a: 'x' }, {}, ['topics']]]);
});

test('other names stay as they are', async () => {
  const form = await formWith(topics, { name: 'topics[1]' }, { name: 'note' });
  await send(form.endpoint, { form: 'topics[0]=Help&topics=Jobs&topics[1]=Own&note[0]=x' });
  expect(await kept(form)).toEqual([
    [{ topics: ['Jobs', 'Help'], 'topics[1]': 'Own' }, { 'note[0]': 'x' }, []],
  ]);

  const plain = await team.createForm();
  await send(plain.endpoint, { form: 'topics[0]=Help' });
  expect(await kept(plain)).toEqual([[{ 'topics[0]': 'Help' }, {}, []]]);
});

test('a post to an older version keeps the list that the newest has', async () => {
  const form = await team.createForm({ schema: { fields: [{ name: 'a' }] } });
  await team.put(`/forms/${form.id}`, { schema: { fields: [{ name: 'a' }, topics] } });
  await send(form.versioned_endpoint, { form: 'a=x&topics[0]=Help' });
  expect(await kept(form)).toEqual([[{ a: 'x' }, { topics: ['Help'] }, []]]);
});

test('indexed files belong to their field, and obey its rules', async () => {
  const form = await formWith({ type: 'file', name: 'cv', required: true, multiple: true, accept: ['.txt'] });
  const post = (...names) =>
    send(form.endpoint, {
      multipart: formData(names.map((name, index) => [`cv[${index}]`, new File(['Hello'], name)])),
    });
  expect((await post('a.txt', 'b.pdf')).body.errors).toEqual({ cv: [expect.stringContaining('b.pdf')] });
  await post('a.txt', 'b.txt');
  expect(await team.stored(form)).toMatchObject([
    { files: [{ field: 'cv' }, { field: 'cv' }], ignored_fields: [] },
  ]);
});
