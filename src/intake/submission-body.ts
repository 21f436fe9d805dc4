import { applyDecorators } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiHeader } from '@nestjs/swagger';

/** Documents the body and headers that every front door takes, and by example the fields that one door requires. */
export function SubmissionBody(required?: Record<string, string>): MethodDecorator {
  return applyDecorators(
    ApiConsumes('application/json', 'application/x-www-form-urlencoded', 'multipart/form-data'),
    ApiBody({
      description:
        'Any fields. Control fields such as `_next` and `_gotcha` steer the handling and are not stored.',
      schema: {
        type: 'object',
        additionalProperties: true,
        required: required && Object.keys(required),
        example: { ...required, email: 'visitor@example.com', message: 'Hello' },
      },
    }),
    ApiHeader({
      name: 'Idempotency-Key',
      required: false,
      description: 'Within 24 hours, the same key returns the first answer and stores nothing more.',
    }),
  );
}
