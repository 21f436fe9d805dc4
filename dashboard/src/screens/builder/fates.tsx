import type { ReactElement } from 'react';
import { holdsFiles } from '../../../../src/schemas/field-types/registry';
import type { CarriedField } from '../../api/recent-posts';
import { Names } from '../../kit/notice';

export const isUpload = ({ type }: CarriedField): boolean => type !== 'object' && holdsFiles({ type });

/** What becomes of fields that a post carries and the schema lacks. */
export function Fates({ fields, keeps }: { fields: CarriedField[]; keeps: boolean }): ReactElement {
  const groups = [
    [
      keeps ? 'These are kept as extra fields, unchecked' : 'These are dropped',
      fields.filter((field) => !isUpload(field)),
    ],
    ['These are files, and are not stored', fields.filter(isUpload)],
  ] as const;
  return (
    <>
      {groups.map(
        ([fate, group]) =>
          group.length > 0 && (
            <div key={fate}>
              {fate}: <Names names={group.map(({ name }) => name)} />.
            </div>
          ),
      )}
    </>
  );
}
