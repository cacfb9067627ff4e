// What the values of each of Arrow's types become.

import type { Field as ArrowField, DataType } from '@uwdata/flechette';
import { damaged } from '../../faults.js';
import type { Field } from '../binary/fields.js';
import type { Cells } from '../binary/slab.js';
import { type Convert, clockText, decimalCell, momentText, toCells, uuidText } from '../binary/values.js';
import type { Library } from './messages.js';

interface Reading {
  kind: Field['kind'];
  convert?: Convert;
}

export class ArrowTypes {
  /** By id. Flechette would decode all of a dictionary again for each record batch. */
  readonly dictionaries = new Map<number, { field: ArrowField; values: unknown[] }>();

  constructor(private readonly library: Library) {}

  /** The field as it is stored, with whole numbers in place of each dictionary's values. It registers the dictionaries. */
  withKeys(field: ArrowField): ArrowField {
    const { type } = field;
    if (type.typeId === this.library.Type.Dictionary) {
      this.dictionaries.set(type.id, { field: this.withKeys({ ...field, type: type.dictionary }), values: [] });
      return { ...field, type: type.indices };
    }
    if (!('children' in type)) return field;
    return { ...field, type: { ...type, children: type.children.map((child) => this.withKeys(child)) } as DataType };
  }

  /** Undefined for maps, unions, intervals, lists of lists and lists of structs. */
  readingOf(field: ArrowField, inList = false): Reading | undefined {
    const { Type } = this.library;
    const { type, metadata } = field;
    switch (type.typeId) {
      case Type.Dictionary: {
        const inner = this.readingOf({ ...field, type: type.dictionary }, inList);
        const convert = (key: number | bigint): unknown => {
          const value = this.dictionaries.get(type.id)?.values[Number(key)];
          if (value === undefined) throw damaged('a value is not in its dictionary');
          return value !== null && inner?.convert ? inner.convert(value as never) : value;
        };
        return inner && { kind: inner.kind, convert };
      }
      case Type.RunEndEncoded:
        return this.readingOf(type.children[1], inList);
      case Type.Int:
      case Type.Float:
      case Type.Bool:
      case Type.Duration:
      case Type.Null:
        return { kind: 'number' };
      case Type.Decimal:
        return { kind: 'number', convert: (unscaled: bigint) => decimalCell(unscaled, type.scale, inList) };
      case Type.Date:
        return { kind: 'text', convert: (milliseconds: number) => momentText(milliseconds, 3) };
      // The units are 0 for seconds, up to 3 for nanoseconds.
      case Type.Timestamp:
        return { kind: 'text', convert: (ticks: bigint) => momentText(ticks, 3 * type.unit) };
      case Type.Time:
        return { kind: 'text', convert: (ticks: bigint) => clockText(ticks, 3 * type.unit) };
      case Type.List:
      case Type.LargeList:
      case Type.FixedSizeList:
      case Type.ListView:
      case Type.LargeListView: {
        const entry = inList ? undefined : this.readingOf(type.children[0], true);
        return entry && { kind: 'list', convert: (list: Cells) => toCells(list, entry.convert) };
      }
      case Type.Map:
      case Type.Struct:
      case Type.Union:
      case Type.Interval:
        return undefined;
      default:
        return { kind: 'text', convert: metadata?.get('ARROW:extension:name') === 'arrow.uuid' ? uuidText : undefined };
    }
  }
}
