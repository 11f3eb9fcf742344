import ts from "typescript";
import { type Break, type Comparer, type Flow, under } from "./breaks";
import { compareObjects } from "./objects";
import {
  argumentsOf,
  boundOf,
  isBuiltIn,
  isChoice,
  isObject,
  membersOf,
  nameOf,
  operandsOf,
  targetOf,
} from "./shapes";

type Verdicts = Map<ts.Type, readonly Break[]>;

/**
 * Compares released types with current ones. What flowed in must be assignable to what is now
 * accepted, and what now flows out must be assignable to what was promised.
 *
 * TypeScript decides that, part by part. Asked about a whole function it would miss a dropped
 * option, a dropped parameter and a narrowed method, and would refuse a new member of a result
 * that is also an argument.
 */
export class Comparison implements Comparer {
  readonly checker: ts.TypeChecker;
  private readonly known = { in: new Map<ts.Type, Verdicts>(), out: new Map<ts.Type, Verdicts>() };
  private readonly inferred = new Map<ts.Type, Set<ts.Type>>();
  /** Takes back each pass so far, since a pass may have assumed that a circular type passes. */
  private readonly passes: (() => void)[] = [];

  constructor(
    private readonly program: ts.Program,
    /** Released types that only the library makes, each with its current form. */
    private readonly results: ReadonlyMap<ts.Type, ts.Type>,
  ) {
    this.checker = program.getTypeChecker();
  }

  /** The ways in which a released type has been seen to travel. */
  flowsOf(released: ts.Type): Flow[] {
    return (["in", "out"] as const).filter((flow) => this.known[flow].has(released));
  }

  compare(released: ts.Type, current: ts.Type, flow: Flow): readonly Break[] {
    if (released === current) return [];
    const verdicts: Verdicts = this.known[flow].get(released) ?? new Map();
    this.known[flow].set(released, verdicts);
    const verdict = verdicts.get(current);
    if (verdict) return verdict;

    const mark = this.passes.length;
    verdicts.set(current, []);
    this.passes.push(() => verdicts.delete(current));
    const breaks = this.compareAfresh(released, current, flow);
    if (breaks.length > 0) {
      for (const takeBack of this.passes.splice(mark)) takeBack();
      verdicts.set(current, breaks);
    }
    return breaks;
  }

  private compareAfresh(released: ts.Type, current: ts.Type, flow: Flow): readonly Break[] {
    const { checker } = this;
    if (current.flags & ts.TypeFlags.TypeParameter)
      return this.compareWithVariable(released, current, flow);
    // Whoever hands a result back got it from the current library.
    const result = flow === "in" ? this.results.get(released) : undefined;
    if (result) {
      if (checker.isTypeAssignableTo(result, current)) return [];
      return [{ at: "", what: `no longer accepts ${checker.typeToString(released)}` }];
    }
    if (flow === "out" && current.flags & ts.TypeFlags.Any)
      return this.mismatch(released, current, flow);
    if (released.isUnion() || current.isUnion()) return this.compareUnions(released, current, flow);
    if (released.flags & ts.TypeFlags.TypeParameter && flow === "in")
      return this.compare(boundOf(this.checker, released), current, flow);
    const [before, after] = [released, current].map((type) => operandsOf(checker, type));
    if (before.length > 0 && released.flags === current.flags && before.length === after.length)
      return before.flatMap((operand, i) => this.compare(operand, after[i], flow));
    if (!isObject(released) || !isObject(current)) return this.assign(released, current, flow);
    if (checker.isTupleType(released) || checker.isTupleType(current))
      return this.compareTuples(released, current, flow);
    if (isBuiltIn(this.program, released) || isBuiltIn(this.program, current))
      return this.compareBuiltIns(released, current, flow);
    return compareObjects(this, released, current, flow);
  }

  /** A generic function gives back what it was given, so its variables stand for the old arguments. */
  private compareWithVariable(released: ts.Type, variable: ts.Type, flow: Flow): readonly Break[] {
    const given = this.inferred.get(variable) ?? new Set();
    if (flow === "in") this.inferred.set(variable, given.add(released));
    else if (given.size === 1 && given.has(released)) return [];
    return this.compare(boundOf(this.checker, released), boundOf(this.checker, variable), flow);
  }

  private compareUnions(released: ts.Type, current: ts.Type, flow: Flow): Break[] {
    const [given, taken] = flow === "in" ? [released, current] : [current, released];
    return membersOf(given).flatMap((member) => {
      const against = (other: ts.Type): readonly Break[] =>
        flow === "in" ? this.compare(member, other, flow) : this.compare(other, member, flow);
      const alike = membersOf(taken).filter((other) => isObject(other) === isObject(member));
      const namesake = alike.find((other) => nameOf(other) && nameOf(other) === nameOf(member));
      // A namesake decides alone, or a looser member beside it would hide what it has lost.
      if (namesake && flow === "out" && nameOf(member) !== "Array") return against(namesake);
      const tried = namesake ? [namesake, ...membersOf(taken)] : membersOf(taken);
      if (tried.some((other) => against(other).length === 0)) return [];
      if (flow === "out" && this.isNewVariant(member, released)) return [];
      if (isObject(member) && (namesake || alike.length === 1))
        return against(namesake ?? alike[0]);
      return flow === "in"
        ? this.mismatch(member, current, flow)
        : this.mismatch(released, member, flow);
    });
  }

  /** A result that was one of several kinds may gain a kind, if it has all that they shared. */
  private isNewVariant(member: ts.Type, released: ts.Type): boolean {
    if (member.isStringLiteral()) return isChoice(released);
    const { checker } = this;
    const kinds = checker.getNonNullableType(released);
    if (!isObject(member) || !kinds.isUnion() || !kinds.types.every(isObject)) return false;
    const shared = kinds.getProperties();
    const isKept = (property: ts.Symbol): boolean => {
      const kept = member.getProperty(property.name);
      if (!kept) return false;
      const [before, after] = [property, kept].map((symbol) => checker.getTypeOfSymbol(symbol));
      return this.compare(before, after, "out").length === 0;
    };
    return shared.length > 0 && shared.every(isKept);
  }

  private compareTuples(released: ts.Type, current: ts.Type, flow: Flow): readonly Break[] {
    const { checker } = this;
    const [before, after] = [released, current].map((type) => argumentsOf(this.checker, type));
    const areLists = [released, current].every(
      (type) => checker.isTupleType(type) || checker.isArrayType(type),
    );
    // An exported list of choices may grow.
    if (flow === "out" && areLists && before.every((item) => item.isStringLiteral())) {
      const lost = before.filter((item) => !after.flatMap(membersOf).includes(item));
      return lost.map((item) => ({ at: "", what: `no longer has ${checker.typeToString(item)}` }));
    }
    if (targetOf(released) === targetOf(current))
      return before.flatMap((item, i) => under(`[${i}]`, this.compare(item, after[i], flow)));
    return this.assign(released, current, flow);
  }

  /** Lists, promises and maps are compared by what they hold. */
  private compareBuiltIns(released: ts.Type, current: ts.Type, flow: Flow): readonly Break[] {
    const [given, taken] = flow === "in" ? [released, current] : [current, released];
    const isSameKind =
      targetOf(given) === targetOf(taken) ||
      (this.checker.isArrayType(given) &&
        /^(ReadonlyArray|ArrayLike|Iterable)$/.test(nameOf(taken)));
    if (!isSameKind) return this.assign(released, current, flow);
    const [before, after] = [released, current].map((type) => argumentsOf(this.checker, type));
    const step = this.checker.isArrayType(given) ? "[]" : "";
    return before
      .slice(0, after.length)
      .flatMap((item, i) => under(step, this.compare(item, after[i], flow)));
  }

  private assign(released: ts.Type, current: ts.Type, flow: Flow): Break[] {
    // A limit's value is its type. It may be raised, since all that passed before still does.
    if (
      flow === "out" &&
      released.isNumberLiteral() &&
      current.isNumberLiteral() &&
      current.value > released.value
    )
      return [];
    const [given, taken] = flow === "in" ? [released, current] : [current, released];
    const fits = this.checker.isTypeAssignableTo(given, taken);
    return fits ? [] : this.mismatch(released, current, flow);
  }

  private mismatch(released: ts.Type, current: ts.Type, flow: Flow): Break[] {
    const [before, after] = [released, current].map((type) => this.checker.typeToString(type));
    const what =
      flow === "in" ? `no longer accepts ${before}` : `promised ${before}, but may be ${after}`;
    return [{ at: "", what }];
  }
}
