// Measures the spam heuristics on the SpamAssassin public corpus. docs/spam.md says how to get it.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { simpleParser } from 'mailparser';
import { scoreText } from '../dist/src/spam/heuristics.js';

const GROUPS = ['easy-ham-1', 'easy-ham-2', 'hard-ham-1', 'spam-1', 'spam-2'];
const HALVES = ['tuning', 'held-out'];
const [folder, half = 'tuning'] = process.argv.slice(2);
if (!folder || !HALVES.includes(half)) {
  console.error('Usage: node bench/spam-corpus.js PACKAGE_FOLDER [tuning|held-out]');
  process.exit(2);
}

const halfOf = (name) => HALVES[createHash('sha256').update(name).digest()[0] % 2];

async function textOf(file) {
  const mail = await simpleParser(readFileSync(file), { skipHtmlToText: true, skipTextToHtml: true });
  const body = mail.text?.trim() || (mail.html || '').replace(/<[^<>]*>|&nbsp;/g, ' ').replace(/\s+/g, ' ');
  return `${mail.subject ?? ''}\n${body}`;
}

const counts = {};
for (const group of GROUPS) {
  const path = join(folder, 'data', group);
  for (const name of readdirSync(path)) {
    if (!name.endsWith('.txt') || halfOf(name) !== half) continue;
    const { reason } = scoreText(await textOf(join(path, name)));
    for (const row of [group, group.startsWith('spam') ? 'all spam' : 'all good']) {
      counts[row] ??= { flagged: 0, total: 0 };
      counts[row].total += 1;
      if (reason) counts[row].flagged += 1;
    }
  }
}
for (const [row, { flagged, total }] of Object.entries(counts).sort())
  console.log(`${row}: ${flagged} of ${total} flagged (${((100 * flagged) / total).toFixed(2)}%)`);
