import { Injectable } from '@nestjs/common';
import { FormSchemas } from '../forms/form-schemas.js';
import type { Form } from '../forms/form.entity.js';
import { answersOf } from '../schemas/answers.js';
import { holdsFiles } from '../schemas/field-types/registry.js';
import { isAddressUnshown } from '../schemas/remarks.js';
import { FieldOrders, MAX_ORDERED_NAMES } from '../submissions/field-orders.js';
import { type Layout, type Wording, wordingKey } from './layout.js';
import { type FoundName, Selection, type VersionTally } from './selection.js';
import type { Snapshot } from './snapshots.js';

// With these, the widest export stays within a spreadsheet's 16,384 columns.
const MAX_EXTRA_COLUMNS = 1000;
const MAX_FURTHER_WORDINGS = 1000;

type Declared = Wording & Pick<FoundName, 'kind'>;

/** Works out which columns an export has, and their order. */
@Injectable()
export class Layouts {
  constructor(
    private readonly schemas: FormSchemas,
    private readonly orders: FieldOrders,
  ) {}

  async of(
    form: Form,
    snapshot: Snapshot,
    selection: Selection,
    versions: VersionTally[],
    hasLabels: boolean,
  ): Promise<Layout> {
    const schemas: Layout['schemas'] = new Map();
    for (const { version } of versions) schemas.set(version, await this.schemas.of(form, version));

    const found = await selection.names(MAX_ORDERED_NAMES + 1);
    const answered = found.filter(({ kind }) => kind !== 'extra');
    const extras = found.filter(({ kind }) => kind === 'extra');
    const ordered = await this.inOrder(form, snapshot, [
      ...answered.slice(0, MAX_ORDERED_NAMES),
      ...extras.slice(0, MAX_EXTRA_COLUMNS),
    ]);
    const current = ((await this.schemas.of(form))?.fields ?? []).map((field): Declared => ({
      name: field.name,
      label: hasLabels ? field.label : field.name,
      kind: holdsFiles(field) ? 'file' : 'field',
    }));
    const { fields, fileFields, isCut } = wordingsOf(current, ordered, labelsIn(hasLabels ? schemas : []));
    return {
      hasLabels,
      fields,
      fileFields,
      overflows: isCut || answered.length > MAX_ORDERED_NAMES,
      extras: ordered.filter(({ kind }) => kind === 'extra').map(({ name }) => name),
      extrasOverflow: extras.length > MAX_EXTRA_COLUMNS,
      hasReplyTo: versions.some((tally) => tally.has_reply_to) && (await hasUnshownAddress(selection)),
      hasIgnored: versions.some((tally) => tally.has_ignored),
      schemas,
    };
  }

  private async inOrder(form: Form, snapshot: Snapshot, found: FoundName[]): Promise<FoundName[]> {
    let order = await this.orders.read(form.id);
    if (!order.isFull && found.some(({ name }) => order.placeOf(name) === undefined)) {
      // Spam, imported rows and extra fields were not noted. The whole form is read, so that the filter has no say in their order.
      const all = await new Selection(snapshot, form.id, { folder: 'all' }).names(MAX_ORDERED_NAMES);
      await this.orders.append(
        form.id,
        all.map(({ name }) => name),
      );
      order = await this.orders.read(form.id);
    }
    return found
      .map((entry) => ({ ...entry, place: order.placeOf(entry.name) ?? MAX_ORDERED_NAMES }))
      .sort((left, right) => left.place - right.place || (left.name < right.name ? -1 : 1));
  }
}

type LabelOf = (version: number, name: string) => string;

function labelsIn(schemas: Layout['schemas'] | []): LabelOf {
  const labels = new Map<number, Map<string, string>>();
  for (const [version, schema] of schemas)
    labels.set(version, new Map(schema?.fields.map(({ name, label }) => [name, label])));
  return (version, name) => labels.get(version)?.get(name) ?? name;
}

/** A column for each field of the current schema, and for each wording that was answered. Those of one name stand together. */
function wordingsOf(
  current: Declared[],
  found: FoundName[],
  labelOf: LabelOf,
): Pick<Layout, 'fields' | 'fileFields'> & { isCut: boolean } {
  let further = 0;
  const columnsOf = (wanted: FoundName['kind']): Wording[] => {
    const byName = new Map<string, Map<string, Wording>>();
    const add = (wording: Wording): void => {
      const known = byName.get(wording.name) ?? new Map<string, Wording>();
      const key = wordingKey(wording);
      if (known.has(key) || (known.size > 0 && ++further > MAX_FURTHER_WORDINGS)) return;
      byName.set(wording.name, known.set(key, wording));
    };
    current.filter(({ kind }) => kind === wanted).forEach(add);
    for (const { name, versions } of found.filter(({ kind }) => kind === wanted))
      for (const version of versions) add({ name, label: labelOf(version, name) });
    return [...byName.values()].flatMap((wordings) => [...wordings.values()]);
  };
  const [fields, fileFields] = [columnsOf('field'), columnsOf('file')];
  return { fields, fileFields, isCut: further > MAX_FURTHER_WORDINGS };
}

async function hasUnshownAddress(selection: Selection): Promise<boolean> {
  for await (const { reply_to, payload, extra_fields } of selection.ownAddresses()) {
    if (isAddressUnshown(reply_to, [...answersOf(payload), ...answersOf(extra_fields ?? {})])) return true;
  }
  return false;
}
