// Finds the codes that the source can raise. A code that is only listed, or only tested for, is not
// raised, so this follows values back from the places where errors and warnings are made.
import ts from "typescript";

/** Stands for a part of a code that is known only when it is raised. */
const UNKNOWN = "*";

function descendants(node: ts.Node, found: ts.Node[] = []): ts.Node[] {
  found.push(node);
  node.forEachChild((child) => void descendants(child, found));
  return found;
}

function declarationOf(checker: ts.TypeChecker, node: ts.Node): ts.Declaration | undefined {
  const symbol = ts.isShorthandPropertyAssignment(node.parent)
    ? checker.getShorthandAssignmentValueSymbol(node.parent)
    : checker.getSymbolAtLocation(node);
  const isImported = symbol && symbol.flags & ts.SymbolFlags.Alias;
  return (isImported ? checker.getAliasedSymbol(symbol) : symbol)?.valueDeclaration;
}

/** The expressions that a name can take its value from. */
function originsOf(checker: ts.TypeChecker, name: ts.Node): readonly ts.Node[] {
  const declaration = declarationOf(checker, name);
  if (!declaration) return [];
  if (ts.isVariableDeclaration(declaration) || ts.isPropertyAssignment(declaration))
    return declaration.initializer ? [declaration.initializer] : [];
  if (ts.isParameter(declaration)) {
    const owner = declaration.parent;
    const position = owner.parameters.indexOf(declaration);
    const ownerName = ts.getNameOfDeclaration(owner)?.getText();
    return descendants(owner.getSourceFile())
      .filter(ts.isCallExpression)
      .filter((call) => call.expression.getText() === ownerName)
      .flatMap((call) => call.arguments[position] ?? []);
  }
  // The key or the value in `Object.entries(table).map(([key, value]) => ...)`.
  if (!ts.isBindingElement(declaration) || !ts.isParameter(declaration.parent.parent)) return [];
  const loop = declaration.parent.parent.parent.parent;
  const entries = descendants(loop)
    .filter(ts.isCallExpression)
    .find((call) => call.expression.getText() === "Object.entries");
  if (!entries || !ts.isArrayBindingPattern(declaration.parent)) return [];
  const isKey = declaration.parent.elements[0] === declaration;
  return checker
    .getTypeAtLocation(entries.arguments[0])
    .getProperties()
    .flatMap(({ valueDeclaration: row }) =>
      row && ts.isPropertyAssignment(row) ? [isKey ? row.name : row.initializer] : [],
    );
}

function valuesOf(checker: ts.TypeChecker, node: ts.Node, trail: readonly ts.Node[]): string[] {
  if (trail.includes(node)) return [];
  const follow = (...nodes: ts.Node[]): string[] =>
    nodes.flatMap((next) => valuesOf(checker, next, [...trail, node]));
  if (ts.isStringLiteralLike(node)) return [node.text];
  if (ts.isConditionalExpression(node)) return follow(node.whenTrue, node.whenFalse);
  if (ts.isBinaryExpression(node) && /^(\?\?|\|\|)$/.test(node.operatorToken.getText()))
    return follow(node.left, node.right);
  if (ts.isParenthesizedExpression(node) || ts.isAsExpression(node)) return follow(node.expression);
  if (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node))
    return follow(...originsOf(checker, node));
  if (ts.isElementAccessExpression(node)) {
    const rows = checker.getTypeAtLocation(node.expression).getProperties();
    const declarations = rows.flatMap((row) => row.valueDeclaration ?? []);
    return follow(...declarations.filter(ts.isPropertyAssignment).map((row) => row.initializer));
  }
  if (!ts.isTemplateExpression(node)) return [];
  return node.templateSpans.reduce(
    (starts, { expression, literal }) => {
      const type = checker.getTypeAtLocation(expression);
      const typed = (type.isUnion() ? type.types : [type]).filter((one) => one.isStringLiteral());
      const traced = follow(expression);
      const parts = traced.length > 0 ? traced : typed.map(({ value }) => value);
      return starts.flatMap((start) =>
        (parts.length > 0 ? parts : [UNKNOWN]).map((part) => start + part + literal.text),
      );
    },
    [node.head.text],
  );
}

/** The `code` of an object that also has a message, or the argument for a parameter named `code`. */
function codeExpressions(checker: ts.TypeChecker, node: ts.Node): readonly ts.Node[] {
  if (ts.isObjectLiteralExpression(node)) {
    const named = (name: string): ts.ObjectLiteralElementLike | undefined =>
      node.properties.find((property) => property.name?.getText() === name);
    const code = named("code");
    if (!code?.name || !(named("message") || node.properties.some(ts.isSpreadAssignment)))
      return [];
    return [ts.isPropertyAssignment(code) ? code.initializer : code.name];
  }
  if (!ts.isNewExpression(node) && !(ts.isCallExpression(node) && ts.isIdentifier(node.expression)))
    return [];
  const callee = checker.getTypeAtLocation(node.expression);
  const [signature] = [...callee.getCallSignatures(), ...callee.getConstructSignatures()];
  if (!signature || signature.getReturnType().flags & ts.TypeFlags.Boolean) return [];
  return node.arguments?.filter((_, i) => signature.parameters[i]?.name === "code") ?? [];
}

export function raisedCodes(program: ts.Program): string[] {
  const checker = program.getTypeChecker();
  const codes = program
    .getRootFileNames()
    .flatMap((path) => program.getSourceFile(path) ?? [])
    .filter((file) => !file.isDeclarationFile)
    .flatMap((file) => descendants(file))
    .flatMap((node) => codeExpressions(checker, node))
    .flatMap((node) => valuesOf(checker, node, []));
  return [...new Set(codes)].filter((code) => /^[a-z*][a-z\d*-]+$/.test(code)).sort();
}

export function lostCodes(released: readonly string[], current: readonly string[]): string[] {
  // A code with an unknown part passes another code on, and may since have been spelt out.
  const isRaised = (code: string): boolean =>
    current.includes(code) || current.some((part) => current.includes(code.replace(UNKNOWN, part)));
  return released.filter((code) => !isRaised(code)).map((code) => `code ${code}: is never raised`);
}
