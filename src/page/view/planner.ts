// One file with its settings, and the round from a change of them to a new plan on the page.
import type { Remedy } from 'allot/io';
import type { Listing, Plan, Point, Preview, Remark, Report } from '../model/protocol.js';
import { QUESTIONS, type Question, questionOf } from '../model/questions.js';
import { follow, type Settings } from '../model/settings.js';
import { showBudgets } from './answer/budget-view.js';
import { showCurves } from './answer/curves-view.js';
import { offerExports } from './answer/exports.js';
import { showPlan } from './answer/plan-view.js';
import { showPickers } from './data/pickers.js';
import { showPreview } from './data/preview.js';
import { clearTerms, showTerms } from './data/terms-view.js';
import { byId, setText } from './dom.js';
import { whole } from './format.js';
import { offerDemonstrations } from './how/demonstrations.js';
import { dropJob, runJob, showStatus } from './jobs.js';
import { type NumberKind, showNumber, typingFault } from './number-field.js';
import { clearError, showError, showRemarks } from './remarks.js';

/** The fields that write into the terms, by their ids. A percentage is typed as 70, and held as 0.7. */
export const NUMBER_FIELDS = {
  budget: 'amount',
  price: 'price',
  cap: 'units',
  noise: 'price',
  minAverageRate: 'rate',
  minOfCurrent: 'percent',
  maxOfCurrent: 'percent',
} satisfies Partial<Record<keyof Settings['terms'], NumberKind>>;

const GUESSED = / \((a guess|as today)\)$/;

/** The plan on show is dimmed until a new one replaces it, so that the page does not jump under the hand. */
export function outdate(): void {
  dropJob();
  for (const id of ['plan', 'budgets', 'schedule-card', 'curves-card']) byId(id).classList.add('stale');
  offerExports(undefined);
  offerDemonstrations(undefined);
  showStatus('Waiting for the change to be complete');
}

export function clearPage(): void {
  outdate();
  clearError();
  clearTerms();
  showRemarks([], () => undefined);
  for (const id of ['answer', 'terms', 'preview-box']) byId(id).hidden = true;
  for (const id of ['understood', 'pickers', 'dialect', 'data-summary']) setText(id, '');
  setText('budget-label', 'Budget');
}

export class Planner {
  /** Whether the budget is the page's own choice, which then follows the reading. */
  guessesBudget: boolean;
  private currency: string | undefined;

  constructor(
    readonly settings: Settings,
    /** Told whenever the file has been read, since that may settle the question. */
    private readonly onRead: (planner: Planner) => void,
    /** A sample's title. */
    private readonly title?: string,
  ) {
    this.guessesBudget = settings.terms.budget === undefined;
  }

  private get question(): Question {
    return QUESTIONS[questionOf(this.settings.reading.objective)];
  }

  /** Takes the page over from whatever was on it. */
  show(): Promise<void> {
    const { file, terms } = this.settings;
    clearPage();
    setText('file-name', this.title ? `Sample: ${this.title}` : file.name);
    for (const [id, kind] of Object.entries(NUMBER_FIELDS)) {
      const value: number | undefined = Reflect.get(terms, id);
      showNumber(byId(id), kind === 'percent' ? value && 100 * value : value);
    }
    return this.plan();
  }

  takeTypedBudget(currency: string | undefined): void {
    this.settings.terms.currency = currency;
    this.guessesBudget = false;
    setText('budget-label', `${byId('budget-label').textContent}`.replace(GUESSED, ''));
  }

  undoEdits(): Promise<void> {
    // A sample's sizes are edits too, and stay.
    this.settings.terms.edits = this.question.samples.find(({ title }) => title === this.title)?.terms?.edits;
    Object.assign(this.settings.reading, { limits: undefined, skipRows: undefined });
    clearTerms();
    return this.plan();
  }

  readonly follow = (remedy: Remedy): void => {
    follow(this.settings, remedy);
    showNumber(byId('price'), this.settings.terms.price);
    if (this.guessesBudget) this.settings.terms.budget = undefined;
    this.plan();
  };

  async plan(): Promise<void> {
    const { settings } = this;
    outdate();
    const changes = [settings.terms.edits, settings.reading.limits, settings.reading.skipRows];
    byId<HTMLButtonElement>('undo').disabled = !changes.some((list) => list?.length);
    const fault = typingFault();
    if (fault) {
      showStatus('Stopped by an error', 0);
      return showError({ text: fault }, this.follow);
    }
    const remarks: Remark[] = [];
    let listing: Listing | undefined;
    let plan: Plan | undefined;
    const otherBudgets: Point[] = [];

    const ending = await runJob({ task: 'plan', settings }, (report: Report) => {
      if (report.kind === 'remark') remarks.push(report.remark);
      if (report.kind === 'preview') this.showReading(report.preview);
      if (report.kind === 'listing') listing = this.showListing(report.listing);
      if (report.kind === 'plan' && listing) {
        plan = report.plan;
        clearError();
        showRemarks(remarks, this.follow);
        showPlan(plan, this.question);
        showCurves(plan);
        showTerms(settings, listing, plan);
        byId('answer').hidden = false;
        for (const id of ['plan', 'schedule-card', 'curves-card']) byId(id).classList.remove('stale');
        // Edits of names that are gone stay on the page, in case those come back, but the command would refuse them.
        const terms = { ...settings.terms, edits: listing.edits };
        offerExports({ settings: { ...settings, terms }, plan, otherBudgets });
      }
      if (report.kind === 'frontier' && plan) {
        otherBudgets.push(...report.points);
        showBudgets(otherBudgets, plan, this.question);
      }
    });
    if (ending === 'replaced') return;
    if (ending === 'done') showStatus(`Done: a plan for ${settings.file.name}`, 1);
    if (plan) offerDemonstrations(settings);
    else showRemarks(remarks, this.follow);
    if (!plan && listing) showTerms(settings, listing);
    // With no rows read, the columns are what needs attention, so they move up.
    if (!listing && ending !== 'cancelled') for (const id of ['answer', 'terms']) byId(id).hidden = true;
    if (typeof ending === 'object') showError(ending, this.follow);
    if (ending === 'cancelled')
      showError({ text: 'Cancelled.', action: { words: 'Start again', act: () => this.plan() } }, this.follow);
  }

  private showReading(preview: Preview): void {
    this.settings.reading.objective = preview.objective;
    this.currency = preview.currency;
    this.onRead(this);
    setText('understood', '');
    showPickers(this.settings.reading, preview, this.follow);
    showPreview(this.settings.file, preview, this.follow);
  }

  private showListing(listing: Listing): Listing {
    const { items, sizes, step, budget, periods } = listing;
    const priced = items.some(({ cost }) => cost !== undefined);
    const hasCurrent = items.some(({ terms }) => terms['current-spend'] !== undefined);
    this.settings.terms.budget = budget;
    showNumber(byId('budget'), budget);
    const origin = !this.guessesBudget ? '' : hasCurrent ? ' (as today)' : ' (a guess)';
    setText('budget-label', `Budget, in ${priced ? (this.currency ?? 'money') : 'units'}${origin}`);
    const reached = sizes.size > 0 ? ` and ${whole(sizes.size)} audiences` : '';
    const measure = step ? 'in money' : priced ? 'with prices' : 'without prices';
    const count = `${whole(items.length / (periods ?? 1))} ${this.question.items}`;
    setText('understood', `${count}${reached}${periods ? ` in ${whole(periods)} periods` : ''}, ${measure}`);
    return listing;
  }
}
