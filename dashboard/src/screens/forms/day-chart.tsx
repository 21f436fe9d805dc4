import { Group, Stack, Text } from '@mantine/core';
import { type KeyboardEvent, type ReactElement, useState } from 'react';
import type { Shapes } from '../../api/client';
import './day-chart.css';

type Day = Shapes['DayCount'];

// The API has already put each day in the browser's zone.
const DAY = new Intl.DateTimeFormat(undefined, { month: 'short', day: 'numeric', timeZone: 'UTC' });
const nameOf = ({ date }: Day): string => DAY.format(new Date(date));
const describe = (day: Day): string =>
  `${nameOf(day)}: ${day.count.toLocaleString()} received, ${day.spam.toLocaleString()} spam`;

/** Stacked bars. As a slider over the days, it gives keyboards and screen readers what hovering gives. */
export function DayChart({ days }: { days: Day[] }): ReactElement {
  const [active, setActive] = useState<number | null>(null);
  const last = days.length - 1;
  const current = active ?? last;
  const peak = Math.max(0, ...days.map(({ count, spam }) => count + spam));
  const bar = (series: string, count: number): ReactElement | false =>
    count > 0 && <span className={`series-${series}`} style={{ height: `${(100 * count) / peak}%` }} />;

  function move(event: KeyboardEvent): void {
    const targets: Record<string, number> = {
      ArrowLeft: current - 1,
      ArrowDown: current - 1,
      ArrowRight: current + 1,
      ArrowUp: current + 1,
      Home: 0,
      End: last,
    };
    const target = targets[event.key];
    if (target === undefined) return;
    event.preventDefault();
    setActive(Math.min(last, Math.max(0, target)));
  }

  return (
    <Stack gap={6}>
      <Group justify="space-between" gap="xs" aria-hidden>
        <Text size="xs" c="dimmed">
          {peak > 0 ? `Peak: ${peak.toLocaleString()} a day` : `Nothing in ${days.length} days`}
        </Text>
        <Text size="xs" fw={550}>
          {describe(days[current]!)}
        </Text>
      </Group>
      <div
        className="day-chart"
        role="slider"
        tabIndex={0}
        aria-label="Submissions by day"
        aria-valuemin={0}
        aria-valuemax={last}
        aria-valuenow={current}
        aria-valuetext={describe(days[current]!)}
        onKeyDown={move}
        onBlur={() => setActive(null)}
        onMouseLeave={() => setActive(null)}
      >
        {days.map((day, index) => (
          <div
            key={day.date}
            data-active={index === active || undefined}
            onMouseEnter={() => setActive(index)}
          >
            {bar('inbox', day.count)}
            {bar('spam', day.spam)}
          </div>
        ))}
      </div>
      <Group justify="space-between" aria-hidden>
        <Text size="xs" c="dimmed">
          {nameOf(days[0]!)}
        </Text>
        <Text size="xs" c="dimmed">
          {nameOf(days[last]!)}
        </Text>
      </Group>
    </Stack>
  );
}
