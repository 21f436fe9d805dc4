import { useSearchParams } from 'react-router';
import { TIME_ZONE } from '../../kit/time';

export const STATUS_LABELS = { received: 'Received', processed: 'Processed', failed: 'Failed' } as const;

export interface Filters {
  folder: 'inbox' | 'spam';
  status?: keyof typeof STATUS_LABELS;
  q?: string;
  since?: string;
  until?: string;
  tz: string;
}

type Changes = Partial<Record<Exclude<keyof Filters, 'tz'> | 'open' | 'form', string>>;

export interface View {
  filters: Filters;
  isFiltered: boolean;
  openId: string | undefined;
  /** The open submission's form, in the inbox of all forms. */
  openFormId: string | undefined;
  /** An empty value removes its key. */
  change: (changes: Changes, options?: { replace: boolean }) => void;
}

/** What the inbox shows, which lives in the URL. */
export function useView(): View {
  const [params, setParams] = useSearchParams();
  const read = (key: string): string | undefined => params.get(key) || undefined;
  const folder = read('folder') === 'spam' ? 'spam' : 'inbox';
  const known = folder === 'inbox' && Object.hasOwn(STATUS_LABELS, read('status') ?? '');
  const narrowing = {
    status: known ? (read('status') as Filters['status']) : undefined,
    q: read('q'),
    since: read('since'),
    until: read('until'),
  };
  return {
    filters: { folder, tz: TIME_ZONE, ...narrowing },
    isFiltered: Object.values(narrowing).some(Boolean),
    openId: read('open'),
    openFormId: read('form'),
    change: (changes, options) => {
      // A delayed change, such as the search's, must not undo those made since.
      const next = new URLSearchParams(location.search);
      for (const [key, value] of Object.entries(changes)) {
        if (value) next.set(key, value);
        else next.delete(key);
      }
      setParams(next, options);
    },
  };
}
