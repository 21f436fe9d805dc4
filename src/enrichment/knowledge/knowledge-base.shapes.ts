import { Text } from '../../platform/input/fields.js';
import { Shown, ShownTime } from '../../platform/openapi/shown.js';

const NAME = { max: 100, example: 'Support answers' };
const CONTENT = { max: 200_000, description: 'Plain text or Markdown.', example: 'We open at nine.' };

export class NewKnowledgeBase {
  @Text({ ...NAME, required: true }) name!: string;
  @Text({ ...CONTENT, required: true }) content!: string;
}

export class KnowledgeBaseChanges {
  @Text(NAME) name?: string;
  @Text(CONTENT) content?: string;
}

export class KnowledgeBaseResource {
  @Shown('kb_01KS0Z3V8N6Q2W4E7R9T1Y5M3P') id!: string;
  @Shown(NAME.example) name!: string;
  @Shown(CONTENT.example) content!: string;
  @ShownTime() created_at!: Date;
  @ShownTime() updated_at!: Date;
}
