import { fileFault } from '../../faults.js';
import type { Chunks } from '../../sources/bytes.js';

/** An attribute of the tag that is being opened, by its name without a prefix. */
export type Attribute = (name: string) => string | undefined;

export interface XmlHandlers {
  open?(tag: string, attribute: Attribute): void;
  /** `text` is what stands after the last tag before this one. */
  close?(tag: string, text: string): void;
}

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** Saxen's own decoder cuts a character such as &#128512; to 16 bits. */
function decodeEntities(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(/&(?:#(x[\da-fA-F]+|\d+)|(amp|lt|gt|quot|apos));/g, (whole, code?: string, name = '') => {
    if (code === undefined) return ENTITIES[name];
    const point = Number(`0${code}`);
    return point <= 0x10ffff ? String.fromCodePoint(point) : whole;
  });
}

const withoutPrefix = (name: string): string => name.slice(name.indexOf(':') + 1);

/** Writers choose their own prefixes, so tags are known by their local names. A document's own entities stay as written. */
export async function parseXml(chunks: Chunks, handlers: XmlHandlers): Promise<void> {
  const { Parser } = await import('../packages/xml.js');
  let text = '';
  let attributes: () => Record<string, string>;
  const attribute: Attribute = (name) => {
    const all = attributes();
    if (all[name] !== undefined) return decodeEntities(all[name]);
    for (const key in all) if (withoutPrefix(key) === name) return decodeEntities(all[key]);
    return undefined;
  };
  const parser = new Parser()
    .on('openTag', (tag, getAttributes) => {
      text = '';
      attributes = getAttributes;
      handlers.open?.(withoutPrefix(tag), attribute);
    })
    .on('text', (part) => {
      text += decodeEntities(part);
    })
    .on('cdata', (part) => {
      text += part;
    })
    .on('closeTag', (tag) => handlers.close?.(withoutPrefix(tag), text))
    .on('error', ({ message }) => {
      throw fileFault('damaged', `the workbook is damaged (${message}); save it again`);
    });

  let decoder: TextDecoder | undefined;
  for await (const chunk of chunks) {
    decoder ??= new TextDecoder(chunk[0] === 0xff ? 'utf-16le' : chunk[0] === 0xfe ? 'utf-16be' : 'utf-8');
    parser.write(decoder.decode(chunk, { stream: true }));
  }
  parser.end();
}

/** Gathers the runs of a string, without the phonetic guides of Japanese text. */
export class RichText {
  private text = '';
  private beforeGuide = '';

  open(tag: string): void {
    if (tag === 'rPh') this.beforeGuide = this.text;
  }

  close(tag: string, text: string): void {
    if (tag === 't') this.text += text;
    else if (tag === 'rPh') this.text = this.beforeGuide;
  }

  take(): string {
    const { text } = this;
    this.text = '';
    return unescapeControls(text);
  }
}

/** What XML cannot hold is written as _x000D_. */
export function unescapeControls(text: string): string {
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}
