// A workbook stores dates, times and codes such as 007 as plain numbers. Only the cell's format tells them apart.

/** The text that a number stands for. Undefined for an amount, which is read as it is stored. */
export type NumberFormat = ((value: number) => string) | undefined;

const DAY_MS = 86_400_000;

/** The built-in formats of dates and times, with those of East Asian and Thai editions. */
const CALENDAR_IDS = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
  [71, 81],
];

export function numberFormatOf(id: number, code: string | undefined, from1904: boolean): NumberFormat {
  if (code !== undefined && /^00+$/.test(code)) {
    return (value) => (Number.isSafeInteger(value) && value >= 0 ? `${value}`.padStart(code.length, '0') : `${value}`);
  }
  const isCalendar =
    code === undefined
      ? CALENDAR_IDS.some(([first, last]) => id >= first && id <= last)
      : /[dmyhs]/i.test(code.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|standard/gi, ''));
  return isCalendar ? (days) => calendarText(days, from1904) : undefined;
}

function calendarText(days: number, from1904: boolean): string {
  // The 1900 calendar counts a 29 February 1900 that never was.
  const origin = from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, days < 60 ? 31 : 30);
  const date = new Date(origin + Math.round((days * DAY_MS) / 1000) * 1000);
  if (Number.isNaN(date.getTime())) return '#DATE!';
  const [day, time] = date.toISOString().slice(0, -5).split('T');
  if (days >= 0 && days < 1) return time;
  return time === '00:00:00' ? day : `${day} ${time}`;
}
