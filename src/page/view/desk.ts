// One file with its settings, and the round from a change of them to a new plan on the page.
import type { Inspection, Remedy } from 'allot/io';
import type { Listing, Plan, Point, Remark, Report } from '../model/protocol.js';
import { objectivesOf, QUESTIONS } from '../model/questions.js';
import { isSourceOption, noEdits, type Settings } from '../model/settings.js';
import { showBudgets } from './answer/budget-view.js';
import { showCurves } from './answer/curves-view.js';
import { offerExports } from './answer/exports.js';
import { showPlan } from './answer/plan-view.js';
import { type Book, showPickers } from './data/pickers.js';
import { showPreview } from './data/preview.js';
import { follow } from './data/reading.js';
import { clearTerms, showTerms } from './data/terms-view.js';
import { byId, setText } from './dom.js';
import { whole } from './format.js';
import { offerDemonstrations } from './how/demonstrations.js';
import { dropJob, type Ending, runJob, showStatus } from './jobs.js';
import { showNumber, typingFault } from './number-field.js';
import { clearError, showError, showRemarks } from './remarks.js';

const GUESSED = ' (a guess)';

/** The plan on show is dimmed until a new one replaces it, so that the page does not jump under the hand. */
export function outdate(): void {
  dropJob();
  for (const id of ['plan', 'budgets', 'curves-card']) byId(id).classList.add('stale');
  offerExports(undefined);
  offerDemonstrations(undefined);
  showStatus('Waiting for the change to be complete');
}

export function clearDesk(): void {
  outdate();
  clearError();
  clearTerms();
  showRemarks([], () => undefined);
  for (const id of ['answer', 'terms', 'preview-box']) byId(id).hidden = true;
  for (const id of ['understood', 'pickers', 'dialect', 'data-summary']) setText(id, '');
  setText('budget-label', 'Budget');
}

export class Desk {
  /** What the page assumed about the file. It holds until the user changes the reading. */
  assumptions: Remark[] = [];
  /** Whether the budget is the page's own guess, which then follows the reading. */
  guessesBudget: boolean;
  private inspection: Inspection | undefined;
  private obstacle: Remark | undefined;
  private book: Book = { sheets: [] };

  constructor(
    readonly settings: Settings,
    /** A sample's title. */
    readonly title?: string,
  ) {
    this.guessesBudget = settings.budget === undefined;
  }

  /** Takes the page over from whatever was on it. */
  show(): void {
    const { source, objective, budget, cost, cap, noise } = this.settings;
    clearDesk();
    setText('file-name', this.title ? `Sample: ${this.title}` : source.name);
    byId<HTMLSelectElement>('objective').value = objective;
    for (const [id, value] of Object.entries({ budget, cost, cap, noise })) showNumber(byId(id), value);
  }

  /** Finds the roles of the columns, and perhaps a question that suits the file better. */
  async guess(mayChangeQuestion: boolean, retry: () => void): Promise<boolean> {
    const { settings } = this;
    const ending = await runJob({ task: 'guess', settings, mayChangeQuestion }, (report) => {
      if (report.kind !== 'guess') return;
      const { remarks, obstacle, rearranged: file = settings.source, sheet, sheets, ...found } = report.guess;
      const { sizeColumn, cost, bandwidth, pastBudget, sizes = this.title ? settings.sizes : undefined } = found;
      if (found.question !== settings.question) settings.objective = objectivesOf(found.question)[0];
      // What this guess lacks must not stay from the last.
      Object.assign(settings, found, { file, sizeColumn, sizes, cost, bandwidth, pastBudget });
      this.assumptions = remarks;
      this.obstacle = obstacle;
      if (sheets.length > 0) this.book = { sheet, sheets };
    });
    this.showEnding(ending, retry);
    return ending === 'done';
  }

  /** After a change of these options. Another sheet or separator gives another table, with roles of its own. */
  async reread(options: string[]): Promise<void> {
    const { file, source } = this.settings;
    const keepsRoles = (option: string): boolean => option === 'decimal' && file === source && !this.obstacle;
    if (options.some((option) => isSourceOption(option) && !keepsRoles(option))) {
      outdate();
      if (!(await this.guess(false, () => this.reread(options)))) return;
    } else if (options.some((option) => option !== 'skipBadRows' && !keepsRoles(option))) {
      // How the table was rearranged still holds.
      this.assumptions = this.assumptions.filter(({ remedies }) => remedies?.some((remedy) => 'rearrange' in remedy));
      this.obstacle = undefined;
    }
    if (this.guessesBudget) this.settings.budget = undefined;
    showNumber(byId('cost'), this.settings.cost);
    await this.plan();
  }

  takeTypedBudget(): void {
    this.guessesBudget = false;
    setText('budget-label', `${byId('budget-label').textContent}`.replace(GUESSED, ''));
  }

  undoEdits(): Promise<void> {
    this.settings.edits = noEdits();
    clearTerms();
    return this.plan();
  }

  async plan(): Promise<void> {
    outdate();
    byId<HTMLButtonElement>('undo').disabled = Object.values(this.settings.edits).every(({ size }) => size === 0);
    const fault = typingFault();
    if (fault) {
      showStatus('Stopped by an error', 0);
      return showError({ text: fault }, this.follow);
    }
    const { settings } = this;
    const question = QUESTIONS[settings.question];
    const remarks = [...this.assumptions];
    let listing: Listing | undefined;
    let plan: Plan | undefined;
    const otherBudgets: Point[] = [];

    const ended = await runJob({ task: this.obstacle ? 'preview' : 'plan', settings }, (report: Report) => {
      if (report.kind === 'remark') remarks.push(report.remark);
      if (report.kind === 'preview') this.showReading(report.inspection);
      if (report.kind === 'listing') listing = this.showListing(report);
      if (report.kind === 'plan' && listing) {
        plan = report.plan;
        clearError();
        showRemarks(remarks, this.follow);
        showPlan(plan, question);
        showCurves(plan);
        showTerms(settings, listing, plan);
        byId('answer').hidden = false;
        for (const id of ['plan', 'curves-card']) byId(id).classList.remove('stale');
        offerExports({ settings, listing, plan, otherBudgets });
      }
      if (report.kind === 'frontier' && listing && plan) {
        otherBudgets.push(...report.points);
        showBudgets(otherBudgets, plan, question);
      }
    });
    if (ended === 'replaced') return;
    const ending = ended === 'done' ? (this.obstacle ?? ended) : ended;
    if (ending === this.obstacle) showStatus('Stopped by an error', 0);
    if (ending === 'done') showStatus(`Done: a plan for ${settings.source.name}`, 1);
    if (plan) offerDemonstrations(settings);
    else showRemarks(remarks, this.follow);
    if (!plan && listing) showTerms(settings, listing);
    // With no rows read, the columns are what needs attention, so they move up.
    if (!listing && ending !== 'cancelled') for (const id of ['answer', 'terms']) byId(id).hidden = true;
    this.showEnding(ending, () => this.plan());
  }

  private readonly follow = (remedy: Remedy): void => {
    follow(this.settings, remedy, this.inspection?.understood?.columns ?? []);
    this.reread(Object.keys(remedy));
  };

  private showEnding(ending: Ending, retry: () => void): void {
    if (typeof ending === 'object') showError(ending, this.follow);
    if (ending === 'cancelled')
      showError({ text: 'Cancelled.', action: { words: 'Start again', act: retry } }, this.follow);
  }

  private showReading(inspection: Inspection): void {
    this.inspection = inspection;
    const offered = inspection.error?.remedies.flatMap(({ sheet }) => (typeof sheet === 'string' ? [sheet] : []));
    if (offered?.length && this.book.sheets.length === 0) this.book.sheets = offered;
    const sheet = `${this.settings.sourceOptions.sheet ?? this.book.sheet ?? ''}` || undefined;
    if (inspection.error) setText('understood', '');
    showPickers(this.settings, inspection.understood, { ...this.book, sheet });
    showPreview(this.settings, inspection);
  }

  private showListing({ listing, budget }: Extract<Report, { kind: 'listing' }>): Listing {
    const { entries, audiences } = listing;
    const priced = entries.some(({ cost }) => cost !== undefined);
    const { items } = QUESTIONS[this.settings.question];
    this.settings.budget = budget;
    showNumber(byId('budget'), budget);
    const measure = priced ? (this.settings.currency ?? 'money') : 'units';
    setText('budget-label', `Budget, in ${measure}${this.guessesBudget ? GUESSED : ''}`);
    const reached = audiences.length > 0 ? ` and ${whole(audiences.length)} audiences` : '';
    setText('understood', `${whole(entries.length)} ${items}${reached}, ${priced ? 'with' : 'without'} prices`);
    return listing;
  }
}
