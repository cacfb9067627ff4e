import { readItems } from '../read.js';
import { Shape } from '../rows/shape.js';
import { words } from '../rows/words.js';
import type { Input, Item, ItemStream, Origin, ReadOptions } from '../types.js';

export interface LineItem extends Item {
  text: string;
  targets: string[];
}

type Built = Omit<LineItem, keyof Origin>;

// biome-ignore lint/suspicious/noControlCharactersInRegex: a terminal's colours start with one
const COLOURS = /\x1b\[[\d;]*[mK]/g;

/** Makes an item for `reach` of each line of plain text. It reaches its words, and can be chosen once. */
export function readLines(
  inputs: Input | Input[],
  options: Pick<ReadOptions, 'encoding' | 'live' | 'onNote' | 'spell'> = {},
): ItemStream<LineItem> {
  return readItems(inputs, new LineShape(options));
}

class LineShape extends Shape<Built> {
  override noun = 'line';

  override fromLine = (line: string): Built => {
    this.uses ??= [];
    const text = line.replace(COLOURS, '');
    return { text, targets: words(text), cap: 1 };
  };
}
