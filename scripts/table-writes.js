// Finds who owns and who writes each table, from the syntax alone. `sources` maps a path such as "src/a/b.ts" to its text.
import ts from 'typescript';

// The one exception: a restore replaces every table.
const RESTORE = 'src/backup/';
// Its statement takes any table, so each call of `sweep` is judged instead.
const SWEEPER = 'src/platform/background/housekeeping.ts';

const HOLE = '${}';
const NAME = String.raw`(?:ONLY\s+)?[\w."$\{\}]+`;
const SQL_WRITE = new RegExp(
  String.raw`(?<!\b(?:FOR|KEY|DO|ON|THEN)\s+)\b(INSERT\s+INTO|MERGE\s+INTO|DELETE\s+FROM|UPDATE|COPY|TRUNCATE(?:\s+TABLE)?)` +
    String.raw`(?:\s+(${NAME}(?:\s*,\s*${NAME})*)|\s*$)`,
  'gi',
);
// What follows the table's name in SQL, but not in a sentence such as "Update forms here".
const SQL_GOES_ON = { UPDATE: /^\s+(?:(?:AS\s+)?\w+\s+)?SET\b/i, COPY: /^\s*(?:\([^)]*\)\s*)?FROM\b/i };
const MANAGER_WRITE =
  /^(insert|update|updateAll|upsert|save|delete|deleteAll|remove|softDelete|softRemove|restore|recover|increment|decrement|clear)$/;
const REPOSITORY = /^(get\w*Repository|InjectRepository)$/;

function nodesOf(path, text) {
  const nodes = [];
  const visit = (node) => void (nodes.push(node), ts.forEachChild(node, visit));
  visit(ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true));
  return nodes;
}

/** A folder of src/, or of src/platform/, whose folders are as separate as features are. */
function folderOf(path) {
  return /^src\/((?:platform\/)?[^/]+)\//.exec(path)?.[1] ?? '.';
}

function calledName({ expression }) {
  return ts.isPropertyAccessExpression(expression) ? expression.name.text : expression.getText();
}

/** A table belongs to the folder of its entity. */
export function findEntities(sources) {
  return Object.entries(sources)
    .filter(([, text]) => text.includes('@Entity('))
    .flatMap(([path, text]) =>
      nodesOf(path, text)
        .filter((node) => ts.isCallExpression(node) && calledName(node) === 'Entity')
        .map((call) => ({
          name: call.parent.parent.name.text,
          table: call.arguments[0]?.text,
          owner: folderOf(path),
        })),
    );
}

/** The tables that a literal writes, with undefined for one that it does not name. */
function sqlWrites(node, isTable) {
  const text = ts.isTemplateExpression(node)
    ? [node.head, ...node.templateSpans.map(({ literal }) => literal)].map((part) => part.text).join(HOLE)
    : node.text;
  return [...text.matchAll(SQL_WRITE)].flatMap(({ 0: whole, 1: verb, 2: names = HOLE, index }) => {
    const tables = names
      .split(',')
      .map((name) =>
        name
          .trim()
          .replace(/^ONLY\s+/i, '')
          .replaceAll('"', '')
          .toLowerCase(),
      )
      .map((name) => (name.includes(HOLE) ? undefined : name.replace(/^public\./, '')));
    const looksLikeSql =
      verb === verb.toUpperCase() ||
      (SQL_GOES_ON[verb.toUpperCase()]?.test(text.slice(index + whole.length)) ?? isTable(tables[0]));
    return looksLikeSql ? tables : [];
  });
}

/** The calls of a chain such as `a.b().c()`, last first. */
function chainOf(node) {
  const isLink = ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression);
  return isLink ? [node, ...chainOf(node.expression.expression)] : [];
}

/** The names under which a file holds an EntityManager. */
function managerNames(nodes) {
  const names = new Set(['manager']);
  for (const node of nodes) {
    const isDeclaration =
      ts.isVariableDeclaration(node) ||
      ts.isParameter(node) ||
      ts.isPropertyDeclaration(node) ||
      ts.isBindingElement(node);
    const origin = isDeclaration && (node.type ?? node.propertyName ?? node.initializer);
    if (origin && /(^|\.)manager$|EntityManager(\(\))?$/.test(origin.getText()))
      names.add(node.name.getText());
  }
  return names;
}

function writesIn(path, text, entities) {
  const nodes = nodesOf(path, text);
  const managers = managerNames(nodes);
  const imported = new Map(
    nodes.filter(ts.isImportSpecifier).map(({ name, propertyName }) => [name.text, propertyName?.text]),
  );
  const isTable = (name) => entities.some(({ table }) => table === name);
  const entityTable = (node) => {
    const written = node?.getText();
    return entities.find(({ name }) => name === (imported.get(written) ?? written))?.table;
  };
  const tableOf = (node) => (node && ts.isStringLiteralLike(node) ? node.text : entityTable(node));

  function callWrites(call) {
    const name = calledName(call);
    const [first] = call.arguments;
    const receiver = call.expression.expression?.getText().split('.').at(-1).replace(/[!?]$/, '');
    if (REPOSITORY.test(name) || (name === 'sweep' && call.arguments.length > 1)) return [tableOf(first)];
    const inBuilder = chainOf(call).some((link) => calledName(link) === 'createQueryBuilder');
    if (MANAGER_WRITE.test(name) && !inBuilder && (managers.has(receiver) || entityTable(first)))
      return [tableOf(first)];
    // A query builder writes only through `execute`.
    if (name !== 'execute' || first) return [];
    const targets = chainOf(call)
      .filter((link) => /^(into|from|update|createQueryBuilder)$/.test(calledName(link)))
      .map((link) => tableOf(link.arguments[0]));
    return [targets.find(Boolean)];
  }

  function tablesWritten(node) {
    if (ts.isStringLiteralLike(node) || ts.isTemplateExpression(node)) return sqlWrites(node, isTable);
    if (ts.isCallExpression(node)) return callWrites(node);
    // A repository can be handed anywhere, so holding one counts as writing.
    if (ts.isTypeReferenceNode(node) && /^(Tree)?Repository$/.test(node.typeName.getText()))
      return [tableOf(node.typeArguments?.[0])];
    return [];
  }

  return nodes.flatMap((node) =>
    tablesWritten(node).map((table) => ({
      table,
      path,
      line: node.getSourceFile().getLineAndCharacterOfPosition(node.getStart()).line + 1,
    })),
  );
}

export function checkTables(sources) {
  const entities = findEntities(sources);
  const owners = new Map();
  const problems = [];
  for (const { name, table, owner } of entities) {
    if (!table) problems.push(`The entity ${name} must name its table, as in @Entity('forms')`);
    else if (owners.has(table)) problems.push(`${table} has entities in ${owners.get(table)} and ${owner}`);
    else owners.set(table, owner);
  }

  const writes = Object.entries(sources)
    .filter(([path]) => !path.startsWith(RESTORE))
    .flatMap(([path, text]) => writesIn(path, text, entities))
    .filter(({ path, table }) => table || path !== SWEEPER);
  for (const { table, path, line } of writes) {
    const owner = owners.get(table);
    if (!table) problems.push(`${path}:${line} writes a table that it does not name`);
    else if (!owner) problems.push(`${path}:${line} writes ${table}, which has no entity and so no owner`);
    else if (owner !== folderOf(path))
      problems.push(`${path}:${line} writes ${table}, which belongs to ${owner}`);
  }
  return { owners, writes, problems };
}
