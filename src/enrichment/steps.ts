import { Injectable } from '@nestjs/common';
import { Database } from '../platform/database/database.js';
import { DISPATCH } from '../submissions/dispatcher.js';
import type { StoredTranslation } from '../submissions/enrichment-results.js';
import { saveReply, saveSpamScore, saveTranslation } from '../submissions/save-results.js';
import { KnowledgeBase } from './knowledge/knowledge-base.entity.js';
import { selectPassages } from './knowledge/passages.js';
import { Model } from './model.js';
import { PaidCalls, type Run } from './paid-calls.js';
import { detectLanguage, mapProse, proseOf } from './prose.js';
import {
  excerptOf,
  MAX_INPUT_LENGTH,
  replyQuestion,
  spamQuestion,
  translationQuestion,
} from './questions.js';
import { StepFailure } from './step-failure.js';

const SPAM_SCORE = 0.8;
const MAX_TRANSLATED_VALUES = 200;

/** The three features. Each leaves a stored result alone, and throws a StepFailure when it gets none. */
@Injectable()
export class Steps {
  constructor(
    private readonly database: Database,
    private readonly model: Model,
    private readonly calls: PaidCalls,
  ) {}

  scoreSpam(run: Run): Promise<void> {
    const { form, answers, submission } = run.view;
    return this.calls.make(run, {
      name: 'spam_analyzed',
      credits: 1,
      isStored: ({ spam_check }) => spam_check === 'scored' || (spam_check === 'rescued' && !run.actor),
      ask: () => this.model.ask(spamQuestion(form.name, answers)),
      async store(transaction, { score, reason }, { status, spam_check }): Promise<void> {
        // A person's decision outranks the model's.
        const flags = score >= SPAM_SCORE && status !== 'spam' && spam_check !== 'rescued';
        await saveSpamScore(transaction, submission.id, {
          score,
          reason: `model: ${reason}`,
          status: flags ? 'spam' : status,
        });
        if (flags)
          await DISPATCH.enqueue(transaction, {
            data: { type: 'submission.flagged' },
            submissionId: submission.id,
          });
      },
    });
  }

  async translate(run: Run, language: string): Promise<void> {
    const { fields, submission } = run.view;
    const texts = proseOf(submission.payload, fields);
    const whole = texts.join('\n');
    const target = new Intl.Locale(language).language;
    if (texts.length === 0 || (await detectLanguage(whole)) === target) return;
    if (whole.length > MAX_INPUT_LENGTH || texts.length > MAX_TRANSLATED_VALUES)
      throw new StepFailure('ai_input_too_long');
    await this.calls.make<StoredTranslation>(run, {
      name: 'translated',
      credits: 1,
      isStored: ({ translation }) => translation?.language === language,
      ask: async () => {
        const { source, texts: translated } = await this.model.ask(translationQuestion(texts, language));
        const payload =
          source === target ? null : mapProse(submission.payload, fields, () => translated.shift()!);
        return { language, source_language: source, payload };
      },
      store: (transaction, translation) => saveTranslation(transaction, submission.id, translation),
    });
  }

  draftReply(run: Run, knowledgeBaseId: string): Promise<void> {
    const { form, fields, answers, submission } = run.view;
    return this.calls.make<string>(run, {
      name: 'reply_drafted',
      credits: 2,
      isStored: ({ reply }) => Boolean(reply?.content),
      ask: async () => {
        const base = await this.database.manager.findOneBy(KnowledgeBase, {
          id: knowledgeBaseId,
          team_id: form.team_id,
        });
        // With the translation, a question also finds passages in the team's own language.
        const translated = proseOf(submission.translation?.payload ?? {}, fields);
        const query = [...excerptOf(answers).map(({ text }) => text), ...translated].join('\n');
        const content =
          base && (await this.model.ask(replyQuestion(selectPassages(base.content, query), answers)));
        if (!content) throw new StepFailure('ai_no_answer');
        return content;
      },
      store: (transaction, content) =>
        saveReply(transaction, submission.id, {
          status: 'completed',
          content,
          reason: null,
          replied_at: null,
        }),
    });
  }
}
