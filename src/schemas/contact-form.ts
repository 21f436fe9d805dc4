import { compileSchema } from './compile.js';

/** The form to start from, and what snippets and samples show for a form without a schema. */
export const CONTACT_DEFINITION = {
  fields: [
    { type: 'text', name: 'name', label: 'Name', required: true },
    { type: 'email', name: 'email', label: 'Email', required: true },
    { type: 'textarea', name: 'message', label: 'Message', required: true },
  ],
};

export const CONTACT_SCHEMA = compileSchema(CONTACT_DEFINITION).schema;
