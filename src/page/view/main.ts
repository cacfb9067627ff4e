// Connects the controls to the planner of the question that is asked.
import type { SheetObjective } from 'allot/io';
import { objectivesOf, QUESTIONS, questionOf, type Sample } from '../model/questions.js';
import type { QuestionName } from '../model/settings.js';
import { fetchFile, onOwnFile, showQuestion } from './data/sources.js';
import { byId } from './dom.js';
import { showStatus } from './jobs.js';
import { onNumber } from './number-field.js';
import { clearPage, NUMBER_FIELDS, outdate, Planner } from './planner.js';
import { showError } from './remarks.js';

/** Long enough that 250,000 is not planned as 2, 25 and 250 on the way. */
const TYPING_PAUSE_MS = 350;

/** Each question keeps its file and its edits while another is looked at. */
const planners = new Map<QuestionName, Planner>();
let asked: QuestionName = 'split';
let planner: Planner | undefined;
/** Counts the choices of data, so that a file which arrives late does not replace a later choice. */
let choices = 0;
let typing: number | undefined;

function leave(): number {
  clearTimeout(typing);
  clearPage();
  planner = undefined;
  return ++choices;
}

function onRead(read: Planner): void {
  const { objective = 'curves' } = read.settings.reading;
  const question = questionOf(objective);
  if (planners.get(asked) === read) planners.delete(asked);
  if (question !== asked) showQuestion(question, openSample);
  asked = question;
  planners.set(asked, read);
  byId<HTMLSelectElement>('objective').value = objective;
}

function takeOver(chosen: Planner): Promise<void> {
  planner = chosen;
  return chosen.show();
}

async function openFetched(address: string, name: string, open: (file: File) => Promise<void>): Promise<void> {
  const choice = leave();
  scrollTo(0, 0);
  showStatus('Loading');
  const file = await fetchFile(address, name);
  if (choice !== choices) return;
  return file ? open(file) : showError({ text: `${name} did not load. Has the server stopped?` }, () => undefined);
}

function openSample({ file: name, title, reading, terms }: Sample): Promise<void> {
  const [objective] = objectivesOf(asked);
  return openFetched(`data/${name}`, name, (file) =>
    takeOver(new Planner({ file, reading: { objective, ...reading }, terms: { ...terms } }, onRead, title)),
  );
}

function openFile(file: File): Promise<void> {
  // A file that was mended and opened again keeps the budget that was typed for it.
  const budget =
    planner?.settings.file.name === file.name && !planner.guessesBudget ? planner.settings.terms.budget : undefined;
  leave();
  scrollTo(0, 0);
  // The first question is not one that the user has chosen, so the file may suggest another.
  const objective = asked === 'split' ? undefined : objectivesOf(asked)[0];
  return takeOver(new Planner({ file, reading: { objective }, terms: { budget } }, onRead));
}

function ask(question: QuestionName): Promise<void> {
  leave();
  asked = question;
  showQuestion(question, openSample);
  const kept = planners.get(question);
  return kept ? takeOver(kept) : openSample(QUESTIONS[question].samples[0]);
}

function planSoon({ target }: Event): void {
  if (!planner || target === byId('find')) return;
  if (target === byId('budget')) planner.takeTypedBudget(/\p{Sc}/u.exec(byId<HTMLInputElement>('budget').value)?.[0]);
  outdate();
  clearTimeout(typing);
  typing = setTimeout(() => planner?.plan(), TYPING_PAUSE_MS);
}

for (const [id, kind] of Object.entries(NUMBER_FIELDS)) {
  onNumber(byId(id), kind, (value) => planner && Object.assign(planner.settings.terms, { [id]: value }));
}
// The fields have written into the settings by the time that their events come up to here.
for (const id of ['budget-field', 'terms']) byId(id).addEventListener('input', planSoon);
byId('questions').addEventListener('change', ({ target }) => ask((target as HTMLInputElement).value as QuestionName));
byId('objective').addEventListener('change', ({ target }) => {
  if (planner) planner.settings.reading.objective = (target as HTMLSelectElement).value as SheetObjective;
  planner?.plan();
});
byId('undo').addEventListener('click', () => {
  clearTimeout(typing);
  planner?.undoEdits();
});
onOwnFile(openFile);

/** "allot page SHEET" puts the sheet in the page's address. */
const served = new URLSearchParams(location.hash.slice(1));
showQuestion(asked, openSample);
if (served.has('sheet'))
  openFetched(`sheets/${encodeURIComponent(`${served.get('sheet')}`)}`, served.get('name') ?? 'sheet', openFile);
else ask(asked);
