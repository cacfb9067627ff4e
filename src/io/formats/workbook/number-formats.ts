// A workbook stores dates, times and codes such as 007 as plain numbers. Only the cell's format tells them apart.

/** The text that a number stands for. Undefined for an amount, which is read as it is stored. */
export type NumberFormat = ((value: number) => string) | undefined;

const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;

/** The built-in format `[h]:mm:ss`. */
const ELAPSED_ID = 46;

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
  if (code === undefined) {
    if (id === ELAPSED_ID) return (days) => elapsedText(days, true);
    const isCalendar = CALENDAR_IDS.some(([first, last]) => id >= first && id <= last);
    return isCalendar ? (days) => calendarText(days, from1904) : undefined;
  }
  // What is left without literal text, colours and fractions of seconds is the pattern for numbers from 0 up.
  const [pattern] = code.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|(?<=s\]?)[.,]0+/gi, '').split(';');
  // Some writers leave a unit unquoted, as in `0.0 USD`. No date has a place for a digit.
  if (/[0#?]|general|standard/i.test(pattern) || !/[dmyhs]/i.test(pattern)) return undefined;
  if (pattern.includes('[')) return (days) => elapsedText(days, /s/i.test(pattern));
  return (days) => calendarText(days, from1904);
}

/** In hours. Seconds are shown if it has any, even where the sheet hides them: two times must not become one. */
function elapsedText(days: number, showsSeconds: boolean): string {
  const milliseconds = Math.round(Math.abs(days) * DAY_MS);
  if (!Number.isSafeInteger(milliseconds)) return '#DATE!';
  const rest = new Date(milliseconds % HOUR_MS).toISOString().slice(13, -1);
  const hours = `${days < 0 ? '-' : ''}${Math.floor(milliseconds / HOUR_MS)}`;
  return hours + rest.replace(showsSeconds ? /\.000$/ : /(:00)?\.000$/, '');
}

function calendarText(days: number, from1904: boolean): string {
  // The 1900 calendar counts a 29 February 1900 that never was.
  const origin = from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, days < 60 ? 31 : 30);
  const date = new Date(origin + Math.round(days * DAY_MS));
  if (Number.isNaN(date.getTime())) return '#DATE!';
  const [day, time] = date
    .toISOString()
    .replace(/(\.000)?Z/, '')
    .split('T');
  if (days >= 0 && days < 1) return time;
  return time === '00:00:00' ? day : `${day} ${time}`;
}
