import type { ReactElement } from 'react';
import { clip } from '../../../kit/clip';
import { Time } from '../../../kit/time';
import { Fact, Part, type PartProps } from './part';

export function Metadata({ submission, form }: PartProps): ReactElement {
  const { ip, referer, user_agent } = submission.metadata;
  const facts = {
    Form: form && `${form.name}, version ${submission.version}`,
    Page: referer,
    'IP address': ip,
    Browser: user_agent,
    ID: submission.id,
  };
  return (
    <Part title="Details">
      <dl>
        <Fact name="Submitted">
          <Time at={submission.submitted_at} />
        </Fact>
        {Object.entries(facts).map(
          ([name, text]) =>
            text && (
              <Fact key={name} name={name}>
                {clip(text, 2000)}
              </Fact>
            ),
        )}
      </dl>
    </Part>
  );
}
