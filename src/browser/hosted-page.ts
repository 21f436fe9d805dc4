import type { Schema } from '../schemas/schema.js';
import { SteppedForm } from './hosted/stepped-form.js';

const { schema, action } = document.currentScript!.dataset;
new SteppedForm(JSON.parse(schema!) as Schema, action).start();
