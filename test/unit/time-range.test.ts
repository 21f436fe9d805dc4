import { resolveTimeRange } from '../../src/platform/input/time-range.js';

// Luxon settles a time that comes twice by today's offset, so each case runs in both seasons.
describe.each(['2027-01-15', '2027-07-15'])('asked on %s', (today) => {
  beforeEach(() => jest.useFakeTimers({ now: new Date(today) }));
  afterEach(() => jest.useRealTimers());

  test.each([
    ['2026-10-31', '2026-10-31T04:00:00.000Z', '2026-11-01T03:59:59.999Z'],
    ['2026-11-01', '2026-11-01T04:00:00.000Z', '2026-11-02T04:59:59.999Z'],
    ['2026-03-08', '2026-03-08T05:00:00.000Z', '2026-03-09T03:59:59.999Z'],
    ['2026-11-01T00:30', '2026-11-01T04:30:00.000Z', '2026-11-01T05:30:00.000Z'],
    ['2026-11-01T00:30-05:00', '2026-11-01T05:30:00.000Z', '2026-11-01T05:30:00.000Z'],
    ['2026-11-01T04:30Z', '2026-11-01T04:30:00.000Z', '2026-11-01T04:30:00.000Z'],
  ])('%s in Havana lasts from %s to %s', (text, ...expected) => {
    const { since, until } = resolveTimeRange({ since: text, until: text, tz: 'America/Havana' });
    expect([since, until].map((time) => time.toJSDate().toISOString())).toEqual(expected);
  });
});

test('the last date that can be written has an end', () => {
  expect(resolveTimeRange({ until: '9999-12-31' }).until.toMillis()).toBe(
    Date.parse('9999-12-31T23:59:59.999Z'),
  );
});
