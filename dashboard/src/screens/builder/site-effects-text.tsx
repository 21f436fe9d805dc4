import type { ReactElement } from 'react';
import { Names } from '../../kit/notice';
import { Fates } from './fates';
import type { SiteEffects } from './site-effects';

const OPENINGS: Record<SiteEffects['basis'], string> = {
  posts: 'If your site goes on sending what recent posts carried, this changes for it:',
  snippet:
    'If you pasted this form’s HTML into a site, it sends name, email and message. This changes for it:',
  schema: 'If a site already posts to this form, this changes for it:',
};

export function SiteEffectsText({ effects }: { effects: SiteEffects }): ReactElement {
  const { basis, keeps, lost, missing, trapped, refused } = effects;
  const lines = [
    [
      basis === 'schema'
        ? 'Newly required, so a post without them is refused'
        : 'Required but not sent, so its posts are refused',
      missing,
    ],
    ['Choices with which a post is refused', refused],
    ['Honeypots, so a post that fills them in is spam', trapped],
  ] as const;
  return (
    <div>
      <div>{OPENINGS[basis]}</div>
      <Fates fields={lost} keeps={keeps} />
      {lines.map(
        ([text, names]) =>
          names.length > 0 && (
            <div key={text}>
              {text}: <Names names={names} />.
            </div>
          ),
      )}
    </div>
  );
}
