// Gives each column its role. A role is certain if the user gave it, or if it is the only one of its name's roles that
// the sheet allows. Every other column that could change the plan gets a question.
import { type Finding, quote, quoteAll, type Remedy } from '../findings.js';
import { fold } from '../rows/columns.js';
import type { Column as Choice } from '../types.js';
import { signIn } from './amounts.js';
import {
  CURVE_FORMS,
  IN_WORDS,
  isInMoney,
  isInUnits,
  REACHES,
  ROLES,
  type Role,
  rolesFor,
  rolesNamed,
  type SheetObjective,
} from './roles.js';
import { rowsByName } from './rows.js';
import { type Column, holdsLists, type Table } from './table.js';

/** Roles that several columns may have. */
const SHARED: Role[] = ['name', 'return-at-spend', 'return-at-units', ...REACHES, 'measure', 'ignore'];
/** A curve needs each of these, if its form has them. */
const NEEDED: Role[] = ['max-return', 'spend'];
/** A table with this many columns of unknown numbers is no media plan. */
const MANY_MEASURES = 12;

/** "min-spend" and "min-units" are one thing in two measures, and so are "spend" and "units". */
const thingOf = (role: Role): string =>
  /^(min|max)-(spend|units)$/.test(role) ? role : role.replace(/(spend|units)$/, '');

export function currenciesOf(table: Table, column: Column): string[] {
  const signs = table.rows.map((row) => column.cells[row]).map((cell) => typeof cell === 'string' && signIn(cell));
  return [...new Set([column.currency, ...signs])].filter((sign) => typeof sign === 'string');
}

/** Columns named 1, 2, 3 or $5,000, $10,000. Years are no such levels, as they start far from 0. */
function levelsOf(table: Table): Column[] {
  const levels = table.columns.filter(({ level }) => level >= 0);
  const rises = levels.every(({ level }, at) => at === 0 || level > levels[at - 1].level);
  return levels.length > 1 && rises && levels[0].level <= levels[levels.length - 1].level / 2 ? levels : [];
}

/** A guess does no harm here, since no column of shares or measures gets its role unasked. */
export function likelyObjective(table: Table): SheetObjective {
  const given = table.options.roles?.map(([, role]) => role) ?? [];
  const named = [...given, ...table.columns.flatMap(({ words }) => rolesNamed(words).slice(0, 1))];
  if (given.includes('measure')) return 'facility';
  if (named.some((role) => REACHES.includes(role))) return 'reach';
  const hasPoints = named.includes('return') && named.some((role) => role.endsWith('spend'));
  if (named.includes('half-spend') || named.includes('half-units') || hasPoints || levelsOf(table).length > 0)
    return 'curves';
  const others = table.columns.filter((column) => table.holdsNumbers(column) && rolesNamed(column.words).length === 0);
  if (others.length >= MANY_MEASURES || table.columns.some(holdsLists)) return 'facility';
  const shares = others.filter((column) => holdsMostly(table, [column], 1));
  return shares.length > 1 || named.includes('audience') ? 'reach' : 'curves';
}

/** Most, since a row of sizes or prices may lie among shares. */
function holdsMostly(table: Table, columns: Column[], most: number): boolean {
  const numbers = columns.flatMap((column) => table.numbersIn(column));
  return 2 * numbers.filter((number) => number >= 0 && number <= most).length > numbers.length;
}

class Casting {
  /** For each column whose name is known: the roles that it may still have. */
  private readonly open = new Map<Column, Role[]>();
  private readonly doubts = new Map<Column, Role[]>();
  private offered: Role[];
  private readonly isForVectors: boolean;

  constructor(
    private readonly table: Table,
    private readonly objective: SheetObjective,
  ) {
    this.offered = rolesFor(objective);
    this.isForVectors = this.offered.includes('measure');
  }

  cast(): Finding[] {
    const { table, open, doubts } = this;
    const forTheRest = this.takeGivenRoles();
    this.readNames();
    if (this.objective === 'curves') this.chooseCurveForm();
    this.castWords();
    while (this.settleOne());
    for (const [column, roles] of open) doubts.set(column, [...new Set<Role>([...roles, 'ignore'])]);
    const unknown = table.columns.filter((column) => !column.role && !doubts.has(column));
    if (forTheRest) for (const column of unknown) column.role = forTheRest;
    else for (const column of unknown) doubts.set(column, this.choicesFor([column]));
    this.requireSingleRoles();
    const questions = table.columns.flatMap((column) => {
      const roles = doubts.get(column);
      return roles ? this.question('the role of this column is not certain', column.label, roles) : [];
    });
    if (forTheRest || unknown.length < 2) return questions;
    const cause = `the names of ${quoteAll(unknown.map(({ label }) => label))} do not say what they are`;
    return [
      this.question(
        cause,
        '*',
        this.choicesFor(unknown).filter((role) => this.isShared(role)),
      ),
      ...questions,
    ];
  }

  private question(cause: string, column: Choice, roles: Role[]): Finding {
    const answers = (use: (remedy: Remedy) => string): string[] =>
      roles.map((role) => use({ roles: [[column, role]] }));
    const place = { column: column === '*' ? undefined : column };
    return this.table.finding('which-role', (use) => `${cause}; say which: ${answers(use).join(', ')}`, place);
  }

  /** Returns the role for '*'. */
  private takeGivenRoles(): Role | undefined {
    const { table, offered } = this;
    let forTheRest: Role | undefined;
    for (const [chosen, role] of table.options.roles ?? []) {
      if (!offered.includes(role)) {
        const cause = Object.hasOwn(ROLES, role) ? `is no role under the objective ${this.objective}` : 'is no role';
        throw table.refusal('no-role', `${quote(role)} ${cause}; the roles are ${offered.join(', ')}`);
      }
      const named = table.columns.filter(({ name }) => typeof chosen === 'string' && fold(name) === fold(chosen));
      const column = named.length === 1 ? named[0] : table.columns.find(({ number }) => `${number}` === `${chosen}`);
      if (chosen === '*') forTheRest = role;
      else if (column) column.role = role;
      else {
        const names = quoteAll(table.columns.map(({ label }) => label));
        throw table.refusal(
          'no-column',
          (use) => `${use('roles')} names ${quote(chosen)}, but the columns are ${names}`,
        );
      }
    }
    return forTheRest;
  }

  private readNames(): void {
    const { table, objective } = this;
    const levels = objective === 'curves' ? levelsOf(table) : [];
    for (const column of table.columns.filter(({ role }) => !role)) {
      const isNumeric = table.holdsNumbers(column);
      const countsRows = table.rows.every((row, at) => column.values[row] === column.values[table.rows[0]] + at);
      const named = levels.includes(column) ? CURVE_FORMS[1] : rolesNamed(column.words);
      // To pick among products, a price may as well be one of their measures.
      const mayBeMeasure = this.isForVectors && isNumeric && (objective !== 'design' || named[0] !== 'price');
      const isPlain = !mayBeMeasure || /^(id|name|group)$|units$/.test(column.words);
      const roles = named.filter((role) => this.offered.includes(role) && this.suits(role, column));
      if (
        table.filled(column).length === 0 ||
        (/^(#|no|nr|index|)$/.test(column.words) && column.number === 1 && countsRows && table.layout.header)
      )
        column.role = 'ignore';
      else if (roles.length > 0 && isPlain && !(isNumeric && `${roles}` === 'ignore')) this.open.set(column, roles);
    }
  }

  /** Whether the column's signs of money or percent allow the role. */
  private suits(role: Role, column: Column): boolean {
    if (IN_WORDS.includes(role) || role === 'measure') return true;
    const isPercent = this.table.rows.some((row) => `${column.cells[row]}`.endsWith('%'));
    if (role === 'share' || role.endsWith('of-current')) return currenciesOf(this.table, column).length === 0;
    if (role.startsWith('return-at')) return column.level >= 0 && !(isInUnits(role) && column.currency);
    const isCount = isInUnits(role) || REACHES.includes(role) || role === 'size' || role === 'shape';
    return !isPercent && !(isCount && currenciesOf(this.table, column).length > 0);
  }

  private chooseCurveForm(): void {
    const { table, open } = this;
    const isGiven = (form: Role[]): boolean => table.withRole(...form.filter((role) => role !== 'period')).length > 0;
    const isNamed = (form: Role[]): boolean =>
      [...open.values()].some((roles) => roles.every((role) => form.includes(role) && role !== 'period'));
    const form = CURVE_FORMS.find(isGiven) ?? CURVE_FORMS.find(isNamed);
    if (!form) return;
    const others = CURVE_FORMS.filter((other) => other !== form).flat();
    const [stray] = table.withRole(...others);
    if (stray)
      throw table.refusal(
        'no-role',
        `a sheet states its curves in one way, and ${stray.role} does not go with ${form.join(', ')}`,
        undefined,
        stray,
      );
    this.offered = this.offered.filter((role) => !others.includes(role));
    for (const column of open.keys()) this.narrow(column, (role) => this.offered.includes(role));
  }

  /** A column with no role left is as good as unknown. */
  private narrow(column: Column, allows: (role: Role) => boolean): void {
    const roles = this.open.get(column)?.filter(allows) ?? [];
    if (roles.some((role) => role !== 'ignore') || (roles.length > 0 && !this.table.holdsNumbers(column)))
      this.open.set(column, roles);
    else this.open.delete(column);
  }

  /** Columns of words matter only where they tell the rows of one name apart. */
  private castWords(): void {
    const { table, open, doubts, objective } = this;
    const isWorded = (column: Column): boolean =>
      open.get(column)?.every((role) => IN_WORDS.includes(role)) ?? !table.holdsNumbers(column);
    const worded = table.columns.filter(
      (column) => !column.role && isWorded(column) && !(this.isForVectors && holdsLists(column)),
    );
    // Of "id" and "Channel", the words name the row.
    for (const column of worded.toSorted((a, b) => Number(table.holdsNumbers(a)) - Number(table.holdsNumbers(b)))) {
      const [role] = open.get(column) ?? [];
      open.delete(column);
      if (role && (role === 'ignore' || table.withRole(role).length === 0)) column.role = role;
    }
    const rest = worded.filter(({ role }) => !role);
    const isDistinct = (columns: Column[]): boolean => rowsByName(table, columns).size === table.rows.length;
    if (table.withRole('name').length === 0 && objective !== 'reach') {
      const names =
        rest.find((column) => isDistinct([column])) ?? (rest.length === 1 && !this.isForVectors ? rest[0] : undefined);
      if (names) names.role = 'name';
    }
    const keys = table.withRole('name', 'audience', 'period');
    const byKey = keys.length > 0 || !this.isForVectors ? [...rowsByName(table, keys).values()] : [];
    const lacksName = !this.isForVectors && table.withRole('name').length === 0;
    const variesIn = (column: Column, sets: number[][]): boolean =>
      sets.some((rows) => new Set(rows.map((row) => column.cells[row]).filter((cell) => cell !== '')).size > 1);
    for (const column of rest.filter(({ role }) => !role)) {
      const repeats = !isDistinct([column]);
      const isKey =
        objective === 'reach' ? keys.length === 0 || (repeats && lacksName) || holdsLists(column) : lacksName;
      if (objective === 'design' && repeats) doubts.set(column, ['measure', 'group', 'ignore']);
      else if (isKey || variesIn(column, byKey))
        doubts.set(
          column,
          this.free().filter((role) => IN_WORDS.includes(role) && role !== 'group'),
        );
      else {
        const mayGroup =
          repeats && table.withRole('group').length === 0 && !variesIn(column, [...rowsByName(table).values()]);
        column.role = mayGroup ? 'group' : 'ignore';
      }
    }
    // A group that the rows of one name do not share, as "Channel, Type" may have, may be a part of the name.
    for (const column of worded.filter(({ role }) => role === 'group' && keys.length > 0)) {
      if (!variesIn(column, [...rowsByName(table).values()])) continue;
      column.role = undefined;
      doubts.set(column, ['name', 'ignore']);
    }
  }

  private isShared(role: Role): boolean {
    // With no column of names, each column of returns is a channel.
    return role === 'return' ? this.table.withRole('name').length === 0 : SHARED.includes(role);
  }

  /** The roles that another column can still take. */
  private free(): Role[] {
    const taken = this.table.columns.flatMap(({ role }) => (role && !this.isShared(role) ? thingOf(role) : []));
    return this.offered.filter((role) => !taken.includes(thingOf(role)));
  }

  /** Whether a column that is either spend or units can be this. */
  private mayMeasure(role: Role, column: Column): boolean {
    const { table, open } = this;
    const [price] = table.withRole('price');
    if (price) {
      if (role.startsWith('return-at'))
        return (
          !isInMoney(role) ||
          levelsOf(table).some(({ level }, at) => level !== at + Math.sign(levelsOf(table)[0].level))
        );
      // No limit in money is too small for one unit in every row.
      return (
        !isInMoney(role) || table.rows.some((row) => price.values[row] !== 1 && column.values[row] >= price.values[row])
      );
    }
    if ([...open.values()].some((roles) => roles.includes('price'))) return true;
    // With no prices, a sheet is all in money or all in units. A bare "Half" does not say which.
    const hasMoney = [...table.columns.map(({ role }) => (role ? [role] : [])), ...open.values()].some(
      (roles) => roles.length > 0 && roles.every(isInMoney),
    );
    if (role.startsWith('return-at'))
      return isInMoney(role) === (hasMoney || levelsOf(table).some(({ level }) => level > levelsOf(table).length));
    const hasAxis = table.withRole('half-spend', 'spend', 'return-at-spend').length > 0;
    return isInMoney(role) ? hasMoney : !hasAxis;
  }

  /** Gives one more column the only role that is left for it. */
  private settleOne(): boolean {
    const { open } = this;
    const free = this.free();
    for (const column of open.keys()) this.narrow(column, (role) => free.includes(role));
    const rivalsFor = (role: Role): Column[] =>
      [...open].filter(([, roles]) => roles.includes(role)).map(([column]) => column);
    const isSole = (role: Role): boolean =>
      this.isShared(role) ||
      [...open.values()].filter((roles) => roles.length === 1 && thingOf(roles[0]) === thingOf(role)).length === 1;
    const steps: ((column: Column, roles: Role[]) => Role[])[] = [
      (_, roles) => roles.filter((role) => roles.length > 1 || isSole(role)),
      (_, roles) => roles.filter((role) => NEEDED.includes(role) && rivalsFor(role).length === 1),
      (column, roles) =>
        roles.length === 2 && roles.some(isInUnits) && roles.some(isInMoney)
          ? roles.filter((role) => this.mayMeasure(role, column))
          : [],
    ];
    for (const step of steps) {
      for (const [column, roles] of open) {
        const left = step(column, roles);
        if (left.length !== 1) continue;
        column.role = left[0];
        return open.delete(column);
      }
    }
    return false;
  }

  private choicesFor(columns: Column[]): Role[] {
    const { table } = this;
    const areShares = holdsMostly(table, columns, 1);
    const fits: Partial<Record<Role, boolean>> = {
      share: areShares || table.options.scale !== undefined,
      percent: !areShares && holdsMostly(table, columns, 100),
      people: !areShares,
      name: table.withRole('name').length === 0 && columns.length === 1 && columns[0].number === 1,
      group: false,
      audience: columns.length === 1 && columns[0].number <= 2,
    };
    const hasPrices = table.withRole('price').length > 0 || table.withRole('half-spend', 'spend').length === 0;
    const hasCurrent = table.withRole('current-spend').length > 0;
    return this.free().filter(
      (role) =>
        (fits[role] ?? true) &&
        (hasPrices || !isInUnits(role)) &&
        (!role.endsWith('of-current') || (hasCurrent && holdsMostly(table, columns, 10))) &&
        columns.every((column) => this.suits(role, column)),
    );
  }

  private requireSingleRoles(): void {
    const single = this.table.columns.filter(({ role }) => role && !this.isShared(role));
    for (const column of single) {
      const first = single.find(({ role }) => thingOf(role as Role) === thingOf(column.role as Role)) as Column;
      if (first === column || this.doubts.size > 0) continue;
      const cause = `it is ${ROLES[column.role as Role]}, and ${quote(first.label)} is ${ROLES[first.role as Role]}; set one aside`;
      const [one, other] = [first, column].map(({ label }) => ({ roles: [[label, 'ignore']] }));
      throw this.table.refusal(
        'same-column',
        (use) => `${cause}, with ${use(one)} or ${use(other)}`,
        undefined,
        column,
      );
    }
  }
}

/** Returns the questions that are left. */
export function castColumns(table: Table, objective: SheetObjective): Finding[] {
  return new Casting(table, objective).cast();
}
