// Finds the SQL that the sources send, and works out the text of each statement that is made of constants alone.
import { posix } from 'node:path';
import ts from 'typescript';

/** The methods that send SQL, with the place of its text among their arguments. */
const SENDERS = { rows: 0, first: 0, one: 0, query: 0, batches: 0, prepared: 1 };

class NotConstant extends Error {}

function descendants(root) {
  const nodes = [];
  const visit = (node) => void (nodes.push(node), ts.forEachChild(node, visit));
  visit(root);
  return nodes;
}

/** What declares `name` directly in `scope`. */
function declarationIn(scope, name) {
  const declared = (node) => {
    if (ts.isVariableStatement(node)) return declared(node.declarationList);
    if (ts.isVariableDeclarationList(node)) return node.declarations.flatMap(declared);
    if (ts.isImportDeclaration(node)) return descendants(node).filter((part) => part.name);
    if (!node.name) return [];
    return ts.isIdentifier(node.name) ? [node] : (node.name.elements ?? []).flatMap(declared);
  };
  const loopVariable = ts.isIterationStatement(scope, false) ? scope.initializer : scope.variableDeclaration;
  return [...(scope.statements ?? []), ...(scope.parameters ?? []), ...(loopVariable ? [loopVariable] : [])]
    .flatMap(declared)
    .find((node) => node.name.text === name);
}

/** Runs an expression with only the constants, functions and classes that it names, so no module is loaded. */
function evaluator(files) {
  const values = new Map();

  function valueOf(declaration) {
    if (ts.isImportSpecifier(declaration)) {
      const { moduleSpecifier } = declaration.parent.parent.parent;
      const path = posix.join(posix.dirname(declaration.getSourceFile().fileName), moduleSpecifier.text);
      const file = files.get(path.replace(/\.js$/, '.ts'));
      const origin = file && declarationIn(file, (declaration.propertyName ?? declaration.name).text);
      if (origin) return valueOf(origin);
    }
    const isConstant =
      ts.isVariableDeclaration(declaration) &&
      declaration.initializer &&
      declaration.parent.flags & ts.NodeFlags.Const;
    if (!isConstant && !ts.isFunctionDeclaration(declaration) && !ts.isClassDeclaration(declaration))
      throw new NotConstant();
    if (!values.has(declaration))
      values.set(declaration, evaluate(isConstant ? declaration.initializer : declaration));
    return values.get(declaration);
  }

  function evaluate(node) {
    if (ts.isStringLiteralLike(node)) return node.text;
    // An object made inside a function, such as `new Parameters()`, changes as the function runs.
    const isLive = (part) =>
      part.kind === ts.SyntaxKind.ThisKeyword || ts.isAwaitExpression(part) || ts.isNewExpression(part);
    if (ts.findAncestor(node.parent, ts.isFunctionLike) && descendants(node).some(isLive))
      throw new NotConstant();

    const find = (name) => {
      const scope = ts.findAncestor(node.parent, (ancestor) => Boolean(declarationIn(ancestor, name)));
      return scope && declarationIn(scope, name);
    };
    const scope = new Proxy(
      {},
      {
        has: (_, name) => Boolean(find(name)),
        get: (_, name) => (name === Symbol.unscopables ? undefined : valueOf(find(name))),
      },
    );
    const code = ts.transpile(`return (${node.getText().replace(/^export /, '')})`, {
      target: ts.ScriptTarget.ES2022,
    });
    return new Function('scope', `with (scope) { ${code} }`)(scope);
  }

  return evaluate;
}

/** The expressions that may be an argument's SQL. */
function alternatives(node) {
  if (!node) return [];
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(alternatives);
  if (!ts.isObjectLiteralExpression(node)) return [node];
  const text = node.properties.find(({ name }) => name?.text === 'text');
  return text ? alternatives(text.initializer ?? text.name) : [node];
}

/** Each statement's `place`, and its `sql` unless that depends on what happens at run time. */
export function findStatements(sources) {
  const files = new Map(
    Object.entries(sources).map(([path, text]) => [
      path,
      ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true),
    ]),
  );
  const evaluate = evaluator(files);
  const nodes = [...files.values()].flatMap(descendants);
  // A function with the parameter `sql: string` passes it on.
  const wrappers = new Map(
    nodes
      .filter(
        (node) =>
          ts.isParameter(node) && node.getText() === 'sql: string' && ts.isFunctionDeclaration(node.parent),
      )
      .map((node) => [node.parent.name.text, node.parent.parameters.indexOf(node)]),
  );

  function statement(node, read) {
    const file = node.getSourceFile();
    const place = `${file.fileName}:${file.getLineAndCharacterOfPosition(node.getStart()).line + 1}`;
    try {
      return { place, sql: read() };
    } catch (error) {
      if (error instanceof NotConstant) return { place };
      throw new Error(`Cannot work out the SQL at ${place}`, { cause: error });
    }
  }

  return nodes.filter(ts.isCallExpression).flatMap((call) => {
    const method = ts.isPropertyAccessExpression(call.expression) ? call.expression.name.text : undefined;
    const [table, condition] = call.arguments;
    if (method === 'sweep' && condition)
      return [statement(call, () => `DELETE FROM ${evaluate(table)} WHERE ${evaluate(condition)}`)];
    const position = method ? SENDERS[method] : wrappers.get(call.expression.text);
    return alternatives(call.arguments[position]).map((node) => statement(node, () => evaluate(node)));
  });
}
