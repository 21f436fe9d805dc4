import { checkTables } from '#scripts/table-writes.js';

const ENTITIES = {
  'src/forms/form.entity.ts': `@Entity('forms') export class Form {}`,
  'src/platform/jobs/job.entity.ts': `@Entity('jobs') export class JobRow {}`,
};
const problemsOf = (code, path = 'src/billing/pay.ts') => checkTables({ ...ENTITIES, [path]: code }).problems;

test.each([
  `db.rows('INSERT INTO forms (id) VALUES ($1)')`,
  'db.rows(`UPDATE\n  forms AS f SET name = ${name}`)',
  `db.rows('DELETE FROM ONLY public."forms"')`,
  `db.rows('WITH gone AS (DELETE FROM forms RETURNING id) SELECT * FROM gone')`,
  `db.rows('TRUNCATE TABLE forms')`,
  `db.rows('COPY forms (id) FROM STDIN')`,
  `db.rows('MERGE INTO forms USING fresh ON true WHEN MATCHED THEN UPDATE SET name = 1')`,
  `db.rows('update forms set name = 1')`,
  `db.rows('delete from forms')`,
  `housekeeping.sweep('forms', 'true')`,
  ...['insert', 'update', 'delete', 'save', 'upsert', 'remove', 'softDelete', 'increment', 'clear'].map(
    (method) => `transaction.manager.${method}(Form, {})`,
  ),
  `manager.delete('forms', {})`,
  `import { Form as Stored } from '../forms/form.entity.js'; anything.update(Stored, {}, {})`,
  `manager.createQueryBuilder().insert().into(Form).values({}).execute()`,
  `manager.createQueryBuilder().update(Form).set({}).execute()`,
  `manager.createQueryBuilder(Form, 'form').delete().execute()`,
  `manager.getRepository(Form).save(form)`,
  `function pay(forms: Repository<Form>) {}`,
])('only the owner may write with %s', (code) => {
  expect(problemsOf(code)).toEqual(['src/billing/pay.ts:1 writes forms, which belongs to forms']);
  expect(problemsOf(code, 'src/forms/deep/own.ts')).toEqual([]);
  expect(problemsOf(code, 'src/backup/restore.ts')).toEqual([]);
});

test.each([
  'db.rows(`DELETE FROM ${table}`)',
  'db.rows(`UPDATE forms${suffix} SET name = 1`)',
  `db.rows('INSERT INTO ' + table)`,
  `housekeeping.sweep(table, 'true')`,
  `transaction.manager.save(form)`,
  `const { manager: store } = transaction; store.remove(form)`,
  `function keep(store: EntityManager) { store.save(form) }`,
  `manager.getRepository(entity)`,
  `finder.visible(caller).delete().execute()`,
])('nobody may hide the table, as in %s', (code) => {
  expect(problemsOf(code, 'src/forms/own.ts')).toEqual([
    'src/forms/own.ts:1 writes a table that it does not name',
  ]);
});

test.each([
  `db.rows('SELECT * FROM forms FOR UPDATE SKIP LOCKED')`,
  `db.rows('SELECT * FROM forms FOR NO KEY UPDATE OF forms')`,
  `manager.createQueryBuilder(Form, 'form').getMany()`,
  `hash.update(text); cache.delete(key); this.forms.update(caller, form)`,
  `const tip = 'Update forms here, or copy forms to a file.'`,
  `// DELETE FROM forms`,
])('%s is no write', (code) => {
  expect(problemsOf(code)).toEqual([]);
});

test('each table of a statement is judged, and the folders of platform are separate', () => {
  expect(problemsOf(`db.rows('TRUNCATE forms, jobs, notes')`, 'src/platform/mailer/mailer.ts')).toEqual([
    'src/platform/mailer/mailer.ts:1 writes forms, which belongs to forms',
    'src/platform/mailer/mailer.ts:1 writes jobs, which belongs to platform/jobs',
    'src/platform/mailer/mailer.ts:1 writes notes, which has no entity and so no owner',
  ]);
});

test('a table cannot have two owners, nor an entity no table', () => {
  expect(problemsOf(`@Entity('forms') class Mine {} @Entity() class Note {}`)).toEqual([
    'forms has entities in forms and billing',
    `The entity Note must name its table, as in @Entity('forms')`,
  ]);
});
