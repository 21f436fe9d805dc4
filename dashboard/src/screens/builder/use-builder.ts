import type { UseMutationResult } from '@tanstack/react-query';
import { useState } from 'react';
import { answerOf, api, type Shapes } from '../../api/client';
import type { Form } from '../../api/forms';
import { useAction } from '../../api/queries';
import type { Definition } from './definition';
import { definitionOf, type Draft, draftOf } from './draft';

interface Builder {
  draft: Draft;
  definition: Definition;
  isDirty: boolean;
  hasSchema: boolean;
  /** Someone else saved while this draft had changes. */
  isOvertaken: boolean;
  setDraft: (draft: Draft) => void;
  discard: () => void;
  /** Null removes the schema. */
  save: UseMutationResult<Shapes['SavedForm'], Error, Definition | null>;
}

export function useBuilder(form: Form): Builder {
  const [saved, setSaved] = useState(form);
  const [draft, setDraft] = useState(() => draftOf(form.schema));
  const load = (from: Form): void => {
    setSaved(from);
    setDraft(draftOf(from.schema));
  };
  const save = useAction(
    (schema: Definition | null) =>
      answerOf(
        api.PUT('/api/v1/forms/{form}', {
          params: { path: { form: form.id } },
          body: { schema: schema && { ...schema } },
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
          fields: current.fields.map((entry) => ({ ...entry, nameFollowsLabel: false })),
        }));
      },
    },
  );

  const definition = definitionOf(draft);
  const isDirty = JSON.stringify(definition) !== JSON.stringify(saved.schema ?? { fields: [] });
  const isBehind = form.version > saved.version;
  if (isBehind && !isDirty) load(form);
  return {
    draft,
    definition,
    isDirty,
    hasSchema: saved.schema !== null,
    isOvertaken: isBehind && isDirty,
    setDraft,
    discard: () => load(isBehind ? form : saved),
    save,
  };
}
