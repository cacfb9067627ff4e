// Connects the controls to the desk of the question that is asked.
import { objectivesOf, QUESTIONS, type Sample } from '../model/questions.js';
import { noEdits, type ObjectiveName, type QuestionName, type Settings } from '../model/settings.js';
import { fetchSample, onOwnFile, showQuestion } from './data/sources.js';
import { clearDesk, Desk, outdate } from './desk.js';
import { byId, setText } from './dom.js';
import { showStatus } from './jobs.js';
import { onNumber } from './number-field.js';
import { showError } from './remarks.js';

/** Long enough that 250,000 is not planned as 2, 25 and 250 on the way. */
const TYPING_PAUSE_MS = 350;
const NUMBER_FIELDS = { budget: 'amount', cost: 'price', cap: 'units', noise: 'price' } as const;

/** Each question keeps its file and its edits while another is looked at. */
const desks = new Map<QuestionName, Desk>();
let asked: QuestionName = 'split';
let desk: Desk | undefined;
/** Counts the choices of data, so that a sample which arrives late does not replace a later choice. */
let choices = 0;
let typing: number | undefined;

function blank(file: File, question: QuestionName): Settings {
  const [objective] = objectivesOf(question);
  return { source: file, sourceOptions: {}, file, question, objective, reading: {}, inMoney: {}, edits: noEdits() };
}

function leaveDesk(): number {
  clearTimeout(typing);
  clearDesk();
  desk = undefined;
  return ++choices;
}

function sitAt(chosen: Desk): Promise<void> {
  desk = chosen;
  asked = chosen.settings.question;
  desks.set(asked, chosen);
  showQuestion(asked, openSample);
  chosen.show();
  return chosen.plan();
}

async function openSample(sample: Sample): Promise<void> {
  const choice = leaveDesk();
  scrollTo(0, 0);
  showStatus('Loading');
  const file = await fetchSample(sample);
  if (choice !== choices) return;
  if (!file) return showError({ text: 'The sample did not load. Are you offline?' }, () => undefined);
  const { budget, cap, noise, scale, sizes, title } = sample;
  const opened = new Desk({ ...blank(file, asked), budget, cap, noise }, title);
  if (!(await opened.guess(false, () => openSample(sample)))) return;
  opened.assumptions = [];
  opened.settings.reading.scale = scale;
  opened.settings.sizes = sizes;
  await sitAt(opened);
}

async function openFile(file: File, question = asked, mayChangeQuestion = true): Promise<void> {
  // A file that was mended and opened again keeps the budget that was typed for it.
  const budget = desk?.settings.source.name === file.name && !desk.guessesBudget ? desk.settings.budget : undefined;
  leaveDesk();
  scrollTo(0, 0);
  setText('file-name', file.name);
  const opened = new Desk({ ...blank(file, question), budget });
  if (!(await opened.guess(mayChangeQuestion, () => openFile(file, question, mayChangeQuestion)))) return;
  if (opened.settings.question !== question) {
    const [taken, wanted] = [opened.settings.question, question].map(titleOf);
    const action = { words: `Back to “${wanted}”`, act: () => openFile(file, question, false) };
    opened.assumptions.unshift({
      text: `This table suits “${taken}”.`,
      action,
      urgent: true,
    });
  }
  await sitAt(opened);
}

function titleOf(question: QuestionName): string {
  return byId('questions').querySelector(`[value=${question}] + b`)?.textContent ?? question;
}

function ask(question: QuestionName): Promise<void> {
  leaveDesk();
  asked = question;
  const kept = desks.get(question);
  if (kept) return sitAt(kept);
  showQuestion(question, openSample);
  return openSample(QUESTIONS[question].samples[0]);
}

function planSoon({ target }: Event): void {
  if (!desk || target === byId('find')) return;
  if (target === byId('budget')) desk.takeTypedBudget();
  outdate();
  clearTimeout(typing);
  typing = setTimeout(() => desk?.plan(), TYPING_PAUSE_MS);
}

for (const [id, kind] of Object.entries(NUMBER_FIELDS)) {
  onNumber(byId(id), kind, (value) => desk && Object.assign(desk.settings, { [id]: value }));
}
// The fields have written into the settings by the time that their events come up to here.
for (const id of ['budget-field', 'terms']) byId(id).addEventListener('input', planSoon);
byId('data').addEventListener('change', ({ target }) =>
  desk?.reread([(target as HTMLElement).id.replace('pick-', '')]),
);
byId('questions').addEventListener('change', ({ target }) => ask((target as HTMLInputElement).value as QuestionName));
byId('objective').addEventListener('change', ({ target }) => {
  if (desk) desk.settings.objective = (target as HTMLSelectElement).value as ObjectiveName;
  desk?.plan();
});
byId('undo').addEventListener('click', () => desk?.undoEdits());
onOwnFile(openFile);
ask(asked);
