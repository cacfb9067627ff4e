// Gives each column its role. A role is certain if the user gave it, or if it is the only one of its name's roles that
// the sheet allows. Every other column that could change the plan gets a question.

import type { Finding } from '../findings.js';
import type { Column as Choice } from '../types.js';
import { quote, quoteAll, type Use } from '../wording.js';
import { holdsAmounts, holdsMostly, levelsOf, mayNumberGroups, numbersTheRows, suitedRoles } from './evidence.js';
import { castLabels, noteUnusedWords } from './labels.js';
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
import { type Column, holdsLists, type Table } from './table.js';

/** Roles that several columns may have. */
const SHARED: Role[] = ['name', 'group', 'use', 'return-at-spend', 'return-at-units', ...REACHES, 'measure', 'ignore'];
/** Fewer columns are not set aside with one answer. */
const MANY_COLUMNS = 4;

/** "half-spend" and "half-units" are one thing in two measures. Two limits on one side can both hold. */
const thingOf = (role: Role): string => (/^(min|max)-/.test(role) ? role : role.replace(/(spend|units)$/, ''));

export class Casting {
  /** For each column whose name is known: the roles that it may still have. */
  private readonly open = new Map<Column, Role[]>();
  private offered: Role[];

  constructor(
    private readonly table: Table,
    private readonly objective: SheetObjective,
  ) {
    this.offered = rolesFor(objective);
  }

  /** Returns the questions that are left. */
  cast(): Finding[] {
    const { table, open, objective } = this;
    const forTheRest = this.takeGivenRoles();
    const named = this.readNames();
    if (objective === 'curves') this.chooseCurveForm();
    const labels = new Map([...named].map(([one, roles]) => [one, roles.find((role) => this.offered.includes(role))]));
    const doubts = castLabels(table, objective, labels, this.offered.includes('spend'));
    while (this.settleOne());
    for (const [column, roles] of open) {
      const isNear = (role: Role): boolean =>
        role === 'ignore' || roles.some((one) => one.slice(0, 3) === role.slice(0, 3));
      doubts.set(column, [...new Set([...roles, ...this.choicesFor([column]).filter(isNear)])]);
    }
    const unknown = table.columns.filter((column) => !column.role && !doubts.has(column));
    for (const column of unknown) column.role = forTheRest;
    const asked = table.columns.filter(({ role }) => !role);
    if (asked.length === 0) {
      this.requireSingleRoles();
      noteUnusedWords(table, labels);
    }
    const questions = asked.map((column) => {
      const cause =
        labels.has(column) && holdsAmounts(table, column)
          ? 'this column has numbers among its words, and a limit counts only as a plain number in a column of its own'
          : 'the role of this column is not certain';
      const roles = doubts.get(column)?.filter((role) => this.offered.includes(role));
      return this.question(cause, column.label, roles ?? this.choicesFor([column]));
    });
    if (forTheRest || unknown.length < 2) return questions;
    const forAll = this.choicesFor(unknown).filter((role) => role !== 'use' && this.isShared(role));
    if (forAll.length < (unknown.length < MANY_COLUMNS ? 2 : 1)) return questions;
    const cause = `the names of ${quoteAll(unknown.map(({ label }) => label))} do not say what they are`;
    return [this.question(cause, '*', forAll), ...questions];
  }

  private question(cause: string, column: Choice, roles: Role[]): Finding {
    const answers = (use: Use): string[] => roles.map((role) => use({ roles: [[column, role]] }));
    const place = { column: column === '*' ? undefined : column };
    return this.table.finding('which-role', (use) => `${cause}; say which: ${answers(use).join(', ')}`, place);
  }

  /** Returns the role for '*'. */
  private takeGivenRoles(): Role | undefined {
    const { table, offered } = this;
    let forTheRest: Role | undefined;
    for (const [chosen, role] of table.options.roles ?? []) {
      if (!offered.includes(role)) {
        const cause = `${quote(role)} is no role for ${this.objective}, whose roles are ${offered.join(', ')}`;
        throw table.refusal('no-role', (use) => `${cause}; see ${use('objective')}`);
      }
      if (chosen === '*') forTheRest = role;
      else table.chosen(chosen, 'roles').role = role;
    }
    return forTheRest;
  }

  /** Returns the columns of words, with the roles of their names. */
  private readNames(): Map<Column, Role[]> {
    const { table, objective, offered } = this;
    const { levels, role: ofLevels } = levelsOf(table);
    const labels = new Map<Column, Role[]>();
    for (const column of table.columns.filter(({ role }) => !role)) {
      const holdsNumbers = table.holdsNumbers(column) || (offered.includes('measure') && holdsLists(column));
      const named = ofLevels && levels.includes(column) ? [ofLevels] : rolesNamed(column.words);
      const roles = suitedRoles(table, column, named).filter((role) => offered.includes(role));
      const inWords = roles.filter((role) => IN_WORDS.includes(role));
      // To pick among products, their price or their type may as well be one of the measures.
      const isTerm = /^(id|name|group)$|units$/.test(column.words) || (objective === 'design' && named[0] === 'price');
      const isUnknown = `${roles}` === 'ignore' || roles.length === 0 || (offered.includes('measure') && !isTerm);
      if (column.inLimit === 'use' && `${named}` !== 'price') column.role = 'use';
      else if (column.inLimit === 'per') labels.set(column, inWords);
      else if (table.filled(column).length === 0 || numbersTheRows(table, column)) column.role = 'ignore';
      else if (holdsNumbers && isUnknown) continue;
      else if (inWords.length === roles.length) labels.set(column, roles);
      else this.open.set(column, roles);
    }
    return labels;
  }

  private chooseCurveForm(): void {
    const { table, open } = this;
    const isGiven = (form: Role[]): boolean => table.withRole(...form).length > 0;
    const isNamed = (form: Role[]): boolean =>
      [...open.values()].some((roles) => roles.every((role) => form.includes(role)));
    const form = CURVE_FORMS.find(isGiven) ?? CURVE_FORMS.find(isNamed);
    if (!form) return;
    const others = CURVE_FORMS.filter((other) => other !== form).flat();
    const [stray] = table.withRole(...others);
    if (stray) {
      const cause = `a sheet states its curves in one way, and ${stray.role} does not go with ${form.join(', ')}`;
      throw table.refusal('no-role', cause, stray);
    }
    this.offered = this.offered.filter((role) => !others.includes(role));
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

  /** Whether bare numbers cannot be money: none would pay for a unit, or the sheet knows of no money at all. */
  private isSurelyUnits(column: Column, role: Role): boolean {
    const { table, open } = this;
    const [price] = table.withRole('price');
    if (role !== 'half-units' && !table.numbersIn(column).every(Number.isInteger)) return false;
    if (price) return table.rows.every((row) => price.values[row] === 1 || !(column.values[row] >= price.values[row]));
    const possible = [...table.columns.map((other) => (other.role ? [other.role] : [])), ...open.values()];
    return !possible.some((roles) => roles.includes('price') || (roles.length > 0 && roles.every(isInMoney)));
  }

  /** Gives one more column the only role that is left for it. */
  private settleOne(): boolean {
    const { table, open } = this;
    const free = this.free();
    for (const [column, roles] of open) {
      const left = roles.filter((role) => free.includes(role));
      // With no role left, it is as good as unknown.
      if (left.some((role) => role !== 'ignore')) open.set(column, left);
      else open.delete(column);
    }
    const claimsOn = (role: Role): number =>
      [...open.values()].filter((roles) => roles.length === 1 && thingOf(roles[0]) === thingOf(role)).length;
    const mayHave = (role: Role): number => [...open.values()].filter((roles) => roles.includes(role)).length;
    const hasBareHalf = table.columns.some(({ words, role }) => words === 'half' && role !== 'ignore');
    const ways: ((column: Column, roles: Role[]) => Role | false | undefined)[] = [
      (_, [role, other]) => !other && (this.isShared(role) || claimsOn(role) === 1) && role,
      // "max" and "half" are the library's own names for a curve.
      (_, [role]) => role === 'max-return' && hasBareHalf && mayHave(role) === 1 && role,
      (column, roles) =>
        roles.length === 2 &&
        roles.some(isInMoney) &&
        roles.find((role) => isInUnits(role) && this.isSurelyUnits(column, role)),
    ];
    for (const way of ways) {
      for (const [column, roles] of open) {
        column.role = way(column, roles) || undefined;
        if (column.role) return open.delete(column);
      }
    }
    return false;
  }

  /** The answers that are offered. Any other role can be given too. */
  private choicesFor(columns: Column[]): Role[] {
    const { table } = this;
    const has = (...roles: Role[]): boolean => table.withRole(...roles).length > 0;
    const areShares = holdsMostly(table, columns, 1);
    const mayLabel = columns.length === 1 && columns[0].number === 1;
    const mayBeOfCurrent = has('current-spend') && holdsMostly(table, columns, 10);
    const fits: Partial<Record<Role, boolean>> = {
      ...{ name: mayLabel && !has('name'), audience: mayLabel },
      group: columns.length === 1 && !mayLabel && mayNumberGroups(table, columns[0]),
      period: this.offered.includes('spend') || (columns.length === 1 && mayNumberGroups(table, columns[0])),
      'carry-over': areShares,
      share: areShares || table.options.scale !== undefined,
      percent: !areShares && holdsMostly(table, columns, 100),
      people: !areShares,
      ...{ 'min-of-current': mayBeOfCurrent, 'max-of-current': mayBeOfCurrent },
    };
    const mayCount = has('price') || !has('half-spend', 'spend');
    const offered = this.free().filter((role) => (fits[role] ?? true) && (mayCount || !isInUnits(role)));
    return columns.reduce((roles, column) => suitedRoles(table, column, roles), offered);
  }

  private requireSingleRoles(): void {
    const holders = new Map<string, Column>();
    for (const column of this.table.columns) {
      const { role = 'ignore' } = column;
      const first = holders.get(thingOf(role));
      holders.set(thingOf(role), column);
      if (!first || this.isShared(role)) continue;
      const [one, other] = [first, column].map(({ label }) => ({ roles: [[label, 'ignore']] }));
      const cause = `only one column can be ${ROLES[role]}, and so is ${quote(first.label)}; set one aside`;
      throw this.table.refusal('same-column', (use) => `${cause}, with ${use(one)} or ${use(other)}`, column);
    }
  }
}
