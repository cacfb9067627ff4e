// The ways that data gets in: a chosen or dropped file, pasted cells, a sample, and the template to start from.
import { toXlsx } from 'allot/io';
import { objectivesOf, QUESTIONS, type Sample } from '../../model/questions.js';
import type { QuestionName } from '../../model/settings.js';
import { button, byId, element, save, setText } from '../dom.js';

const picker = byId<HTMLInputElement>('file');
const dialog = byId<HTMLDialogElement>('paste-dialog');
const cells = byId<HTMLTextAreaElement>('cells');

const fileOf = (text: string): File => new File([text], 'pasted.tsv');

export function onOwnFile(open: (file: File) => void): void {
  picker.addEventListener('change', () => {
    if (picker.files?.[0]) open(picker.files[0]);
    // Else the same file, once mended, could not be chosen again.
    picker.value = '';
  });
  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      document.body.classList.toggle('dropping', type === 'dragover');
      if (type === 'drop' && event.dataTransfer.files[0]) open(event.dataTransfer.files[0]);
    });
  }
  byId('paste').addEventListener('click', () => {
    dialog.returnValue = '';
    dialog.showModal();
    cells.select();
  });
  dialog.addEventListener('close', () => dialog.returnValue === 'use' && open(fileOf(cells.value)));
  addEventListener('paste', ({ target, clipboardData }) => {
    if (target instanceof Element && target.matches('textarea, input:not([type=radio], [type=checkbox], [type=file])'))
      return;
    // A spreadsheet puts a picture of the cells on the clipboard too, so the text comes first.
    const text = clipboardData?.getData('text/plain') ?? '';
    if (text.trim().includes('\n')) open(fileOf(text));
    else if (clipboardData?.files[0]) open(clipboardData.files[0]);
  });
}

export async function fetchFile(address: string, name: string): Promise<File | undefined> {
  const response = await fetch(address).catch(() => undefined);
  return response?.ok ? new File([await response.blob()], name) : undefined;
}

export function showQuestion(name: QuestionName, openSample: (sample: Sample) => void): void {
  const { layout, columns, samples, objectives, template } = QUESTIONS[name];
  const [header, ...rows] = template;
  for (const radio of byId('questions').querySelectorAll('input')) radio.checked = radio.value === name;
  byId('objective').replaceChildren(
    ...objectivesOf(name).map((objective) => new Option(objectives[objective], objective)),
  );
  byId('objective-field').hidden = objectivesOf(name).length === 1;
  byId('noise-field').hidden = name !== 'experiments';
  setText('layout', layout);
  byId('columns').replaceChildren(
    ...columns.flatMap(([column, meaning]) => [element('dt', column), element('dd', meaning)]),
  );

  const saveTemplate = async (): Promise<void> =>
    save(`${name}-template.xlsx`, await toXlsx([{ name: 'Data', header, rows }]));
  byId('template').onclick = saveTemplate;
  byId('samples').replaceChildren(
    button('Download the template', saveTemplate),
    ...samples.map((sample) => button(`Sample: ${sample.title}`, () => openSample(sample))),
  );
}
