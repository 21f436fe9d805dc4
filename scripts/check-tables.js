// Only the folder that holds a table's entity writes that table. See docs/data-model.md.
import { readSources } from './read-sources.js';
import { checkTables } from './table-writes.js';

const { owners, writes, problems } = checkTables(readSources());
console.log(
  problems.join('\n') || `All ${writes.length} writes to ${owners.size} tables are in their owners' folders.`,
);
process.exitCode = problems.length > 0 ? 1 : 0;
