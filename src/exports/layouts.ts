import { Injectable } from '@nestjs/common';
import { FormSchemas } from '../forms/form-schemas.js';
import type { Form } from '../forms/form.entity.js';
import { holdsFiles, specOf } from '../schemas/field-types/registry.js';
import type { Field } from '../schemas/schema.js';
import { FieldOrders, MAX_ORDERED_NAMES } from '../submissions/field-orders.js';
import { type FoundName, Selection } from './selection.js';
import type { Snapshot } from './snapshots.js';
import type { Layout } from './table.js';

/** Works out which columns an export has, and their order. */
@Injectable()
export class Layouts {
  constructor(
    private readonly schemas: FormSchemas,
    private readonly orders: FieldOrders,
  ) {}

  async of(form: Form, snapshot: Snapshot, selection: Selection, versions: number[]): Promise<Layout> {
    const found = await selection.names(MAX_ORDERED_NAMES + 1);
    const ordered = await this.inOrder(form, snapshot, found.slice(0, MAX_ORDERED_NAMES));
    const declared = await this.fieldsOf(form, form.version);
    const all = [...declared.map((field) => ({ name: field.name, is_file: holdsFiles(field) })), ...ordered];
    const names = (files: boolean): string[] => [
      ...new Set(all.filter(({ is_file }) => is_file === files).map(({ name }) => name)),
    ];

    const dateFields = new Map<number, string[]>();
    for (const version of versions) {
      const dates = (await this.fieldsOf(form, version)).filter((field) => specOf(field).holdsDate);
      dateFields.set(
        version,
        dates.map(({ name }) => name),
      );
    }
    return {
      fields: names(false),
      fileFields: names(true),
      overflows: found.length > MAX_ORDERED_NAMES,
      dateFields,
    };
  }

  private async fieldsOf(form: Form, version: number): Promise<Field[]> {
    return (await this.schemas.of(form, version))?.fields ?? [];
  }

  private async inOrder(form: Form, snapshot: Snapshot, found: FoundName[]): Promise<FoundName[]> {
    let order = await this.orders.read(form.id);
    if (!order.isFull && found.some(({ name }) => order.placeOf(name) === undefined)) {
      // Spam and imported rows were not noted. The whole form is read, so that the filter has no say in their order.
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
