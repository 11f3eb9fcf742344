import ts from "typescript";

export function membersOf(type: ts.Type): readonly ts.Type[] {
  return type.isUnion() ? type.types : [type];
}

export function isObject(type: ts.Type): boolean {
  return type.isIntersection()
    ? type.types.every(isObject)
    : (type.flags & ts.TypeFlags.Object) !== 0;
}

/** A choice of names, such as `"cohort" | "period"`. */
export function isChoice(type: ts.Type): boolean {
  return membersOf(type).filter((member) => member.isStringLiteral()).length > 1;
}

export function isOptional(property: ts.Symbol): boolean {
  return (property.flags & ts.SymbolFlags.Optional) !== 0;
}

/** The name that a type was declared with, or "" if it has none. */
export function nameOf(type: ts.Type): string {
  return (type.aliasSymbol ?? type.getSymbol())?.name.replace(/^__.*/, "") ?? "";
}

export function boundOf(checker: ts.TypeChecker, type: ts.Type): ts.Type {
  if (!type.isTypeParameter()) return type;
  return checker.getBaseConstraintOfType(type) ?? checker.getUnknownType();
}

/** Declared by JavaScript or by a dependency, and so the same in every release. */
export function isBuiltIn(program: ts.Program, type: ts.Type): boolean {
  const symbol = type.getSymbol();
  const file = symbol?.declarations?.[0]?.getSourceFile();
  if (!symbol || !file || !(symbol.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.Class)))
    return false;
  return program.isSourceFileDefaultLibrary(file) || program.isSourceFileFromExternalLibrary(file);
}

/** `Array` for `number[]`. */
export function targetOf(type: ts.Type): ts.Type {
  return (type as ts.TypeReference).target ?? type;
}

/** `number` for `number[]`. */
export function argumentsOf(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  const count = (type as ts.TypeReference).target?.typeParameters?.length;
  return count ? checker.getTypeArguments(type as ts.TypeReference).slice(0, count) : [];
}

/** The operands of a type that waits on a type variable, such as `keyof Options`. */
export function operandsOf(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  if (type.isIntersection() && !isObject(type)) return type.types;
  if (type.isIndexType()) return [type.type];
  if (type.flags & ts.TypeFlags.IndexedAccess) {
    const { objectType, indexType } = type as ts.IndexedAccessType;
    return [objectType, indexType];
  }
  if (!(type.flags & ts.TypeFlags.Conditional)) return [];
  const { checkType, extendsType, root } = type as ts.ConditionalType;
  const branches = [root.node.trueType, root.node.falseType];
  return [checkType, extendsType, ...branches.map((node) => checker.getTypeFromTypeNode(node))];
}

export interface Parameter {
  readonly name: string;
  /** For a rest parameter, the type of one argument. */
  readonly type: ts.Type;
  readonly isRequired: boolean;
  readonly isRest: boolean;
}

export function parametersOf(checker: ts.TypeChecker, signature: ts.Signature): Parameter[] {
  return signature.parameters.map((symbol, position) => {
    const declaration = symbol.valueDeclaration as ts.ParameterDeclaration;
    const isRest = declaration.dotDotDotToken !== undefined;
    return {
      name: symbol.name.startsWith("__") ? `parameter ${position + 1}` : symbol.name,
      type: signature.getTypeParameterAtPosition(position),
      isRequired: !isRest && !checker.isOptionalParameter(declaration),
      isRest,
    };
  });
}
