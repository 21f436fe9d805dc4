import type { UseMutationResult } from '@tanstack/react-query';
import { useState } from 'react';
import { answerOf, api, type Shapes } from '../../api/client';
import type { Form } from '../../api/forms';
import { useAction } from '../../api/queries';
import { type Definition, type FieldDefinition, fieldsOf } from './definition';
import { definitionOf, type Draft, draftOf, settled } from './draft';

interface Builder {
  draft: Draft;
  definition: Definition;
  isDirty: boolean;
  savedSchema: object | null;
  /** Whether the form keeps unknown fields once this draft is saved. */
  keepsUnknown: boolean;
  /** The draft began from recent posts, and none has been saved. */
  isSuggested: boolean;
  /** Someone else saved while this draft had changes. */
  isOvertaken: boolean;
  setDraft: (draft: Draft) => void;
  discard: () => void;
  /** Null removes the schema. */
  save: UseMutationResult<Shapes['SavedForm'], Error, Definition | null>;
}

/** `proposed` fields join the first draft. */
export function useBuilder(form: Form, proposed: FieldDefinition[]): Builder {
  const [saved, setSaved] = useState(form);
  // Where there is no schema they are the starting point, so a look at the builder is not yet a change.
  const [suggested, setSuggested] = useState(form.schema ? [] : proposed);
  const [draft, setDraft] = useState(() => {
    const fields = fieldsOf(form.schema);
    return draftOf({ ...form.schema, fields: [...fields, ...proposed] });
  });
  // Until now the form kept everything, and a site may send more than the first schema lists.
  const isFirstSchema = saved.schema === null;
  const load = (from: Form): void => {
    setSaved(from);
    setSuggested([]);
    setDraft(draftOf(from.schema));
  };
  const save = useAction(
    (schema: Definition | null) =>
      answerOf(
        api.PUT('/api/v1/forms/{form}', {
          params: { path: { form: form.id } },
          body: { schema: schema && { ...schema }, unknown_fields: isFirstSchema ? 'keep' : undefined },
        }),
      ),
    {
      refreshes: ['forms'],
      success: 'Saved',
      inline: true,
      onSuccess: ({ data }, schema) => {
        if (!schema) return load(data);
        // What was sent, so that the draft compares equal whatever order the keys come back in.
        setSaved({ ...data, schema: { ...schema } });
        setDraft((current) => ({
          ...current,
          fields: current.fields.map(settled),
        }));
      },
    },
  );

  const definition = definitionOf(draft);
  const start = saved.schema ?? { fields: suggested };
  const isDirty = JSON.stringify(definition) !== JSON.stringify(start);
  const isBehind = form.version > saved.version;
  if (isBehind && !isDirty) load(form);
  return {
    draft,
    definition,
    isDirty,
    savedSchema: saved.schema,
    keepsUnknown: isFirstSchema || form.unknown_fields === 'keep',
    isSuggested: isFirstSchema && suggested.length > 0,
    isOvertaken: isBehind && isDirty,
    setDraft,
    discard: () => (isBehind ? load(form) : setDraft(draftOf(start))),
    save,
  };
}
