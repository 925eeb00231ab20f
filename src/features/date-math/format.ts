import { type DateParser, instant, parseEpoch, STRICT_ISO, type Zone } from '../../search/dates/iso-dates.js';
import { CYCLE, DAY } from '../../search/dates/local-time.js';

/** How a date is written: the `format` of a mapping, a range or an aggregation. */
export interface DateFormat extends DateParser {
  print(ms: number, zone: Zone): string;
}

/** The letters of a date's parts, in the order that `instant` takes them. */
const PARTS = 'yMdHmsSX';

const TOKEN = /^(yy|yyyy|M{1,4}|dd?|E{1,4}|HH?|hh?|a|mm?|ss?|SSS|XXX?|Z)$/;

const MONTHS = 'January February March April May June July August September October November December';

/** From the weekday of 1 January 1970. */
const WEEKDAYS = 'Thursday Friday Saturday Sunday Monday Tuesday Wednesday';

/** The words that a token stands for, if it is not a number. Below four letters it means their short forms. */
function wordsOf(token: string): string[] | undefined {
  const words = token === 'a' ? 'AM PM' : token[0] === 'E' ? WEEKDAYS : token.startsWith('MMM') ? MONTHS : undefined;
  return words?.split(' ').map((word) => (token.length < 4 ? word.slice(0, 3) : word));
}

/** What `Z`, `XX` and `XXX` accept. */
const OFFSETS = ['[+-]\\d{4}', 'Z|[+-]\\d{4}', 'Z|[+-]\\d\\d:\\d\\d'];

const ISO_PATTERN = "yyyy-MM-dd'T'HH:mm:ss.SSSXXX";

function printPart(token: string, ms: number, offset: number): string {
  if (/[XZ]/.test(token)) {
    if (!offset && token[0] === 'X') return 'Z';
    const clock = new Date(Math.abs(offset)).toISOString().slice(11, 16);
    return (offset < 0 ? '-' : '+') + (token === 'XXX' ? clock : clock.replace(':', ''));
  }
  const words = wordsOf(token);
  if (token[0] === 'E') return words!.at(Math.floor((ms + offset) / DAY) % 7)!;
  // A sum of dates can lie beyond the range of Date.
  const cycles = Math.trunc((ms + offset) / CYCLE);
  const parts = new Date((ms + offset) % CYCLE).toJSON()?.match(/\d+/g) ?? [];
  let value = +parts[/[ha]/.test(token) ? 3 : PARTS.indexOf(token[0])] + (token[0] === 'y' ? 400 * cycles : 0);
  if (words) return words[token === 'a' ? +(value > 11) : value - 1];
  if (token === 'yy') value = Math.abs(value) % 100;
  if (token[0] === 'h') value = value % 12 || 12;
  return (value < 0 ? '-' : value > 9999 ? '+' : '') + `${Math.abs(value)}`.padStart(token.length, '0');
}

/** The parts that `instant` takes, from the text of each token. A weekday says nothing that the date does not. */
function partsOf(tokens: readonly string[], match: RegExpExecArray): string[] | null {
  const parts: string[] = [];
  for (const [at, token] of tokens.entries()) {
    let text = match[at + 1];
    if (token === 'yy') text = `20${text}`;
    else if (token.startsWith('MMM')) text = `${wordsOf(token)!.indexOf(text) + 1}`;
    else if (token[0] === 'h') {
      const half = tokens.indexOf('a') + 1;
      if (!half || +text > 12) return null;
      text = `${(+text % 12) + (match[half] === 'PM' ? 12 : 0)}`;
    }
    parts[PARTS.indexOf(token[0].replace('h', 'H').replace('Z', 'X')) + 1] = text;
  }
  return parts;
}

/** A java.time pattern. The named formats are `lenient` about the digits of a fraction and the form of an offset. */
function pattern(source: string, lenient?: boolean, padded = true): DateFormat | undefined {
  const tokens: string[] = [];
  const printers: ((ms: number, offset: number) => string)[] = [];
  let expression = '';
  for (const [text, quoted] of source.matchAll(/'((?:[^']|'')*)'|([a-z])\2*|[^]/gi)) {
    const token = text.replaceAll('u', 'y');
    if (TOKEN.test(token)) {
      const words = wordsOf(token);
      const width = token.length;
      tokens.push(token);
      printers.push((ms, offset) => printPart(token, ms, offset));
      if (/[XZ]/.test(token)) expression += `(${lenient ? '[Z+-].*' : OFFSETS[width - 1]})`;
      else if (words) expression += `(${words.join('|')})`;
      else if (token === 'SSS' && lenient) expression = `${expression.slice(0, -2)}(?:\\.(\\d{1,9}))?`;
      else expression += `(\\d{${width > 1 && padded ? width : `1,${Math.max(width, 2)}`}})`;
    } else if (quoted === undefined && /[a-z'[\]{}#]/i.test(text)) return undefined;
    else {
      const literal = quoted === undefined ? text : quoted.replaceAll("''", "'") || "'";
      printers.push(() => literal);
      expression += literal.replace(/\W/g, '\\$&');
    }
  }
  // This is how a number format such as '0.0' is refused. Many parts of one or two digits would backtrack for ever.
  if (!tokens.length || tokens.length > 16) return undefined;
  const matcher = new RegExp(`^${expression}$`);
  return {
    parse(text, zone, roundUp) {
      const match = matcher.exec(text);
      return instant(match && partsOf(tokens, match), zone, roundUp);
    },
    print: (ms, zone) => printers.map((print) => print(ms, zone(ms))).join(''),
  };
}

function epoch(unit: number): DateFormat {
  return {
    parse: (text, _zone, roundUp) => parseEpoch(text, unit, roundUp),
    print: (ms) => `${ms / unit}`,
  };
}

function single(format: string): DateFormat | undefined {
  const name = format.replace(/^strict_/, '');
  const strict = name !== format;
  if (/^epoch_(millis|second)$/.test(format)) return epoch(format.endsWith('d') ? 1000 : 1);
  if (/^date_optional_time(_nanos)?$/.test(name)) {
    const matcher = strict ? STRICT_ISO : new RegExp(STRICT_ISO.source.replaceAll('\\d\\d', '\\d\\d?'));
    return { ...pattern(ISO_PATTERN)!, parse: (text, zone, roundUp) => instant(matcher.exec(text), zone, roundUp) };
  }
  const named = NAMED.get(name);
  if (named) return pattern(named, true, strict);
  return pattern(format === 'basic_date' ? 'yyyyMMdd' : format);
}

const NAMED = new Map([
  ['year', 'yyyy'],
  ['year_month', 'yyyy-MM'],
  ['year_month_day', 'yyyy-MM-dd'],
  ['date', 'yyyy-MM-dd'],
  ['date_hour', "yyyy-MM-dd'T'HH"],
  ['date_hour_minute', "yyyy-MM-dd'T'HH:mm"],
  ['date_hour_minute_second', "yyyy-MM-dd'T'HH:mm:ss"],
  ['date_hour_minute_second_millis', "yyyy-MM-dd'T'HH:mm:ss.SSS"],
  ['date_time', ISO_PATTERN],
  ['date_time_no_millis', "yyyy-MM-dd'T'HH:mm:ssXXX"],
  ['hour_minute', 'HH:mm'],
  ['hour_minute_second', 'HH:mm:ss'],
]);

/** Reads a `format`. Of several joined by `||`, the first that fits parses and the first of all prints. */
export function parseFormat(format: string): DateFormat | undefined {
  const choices = format.split('||').map(single);
  if (!choices.every((choice) => !!choice)) return undefined;
  return {
    parse(text, zone, roundUp) {
      let ms;
      for (const choice of choices) ms ??= choice.parse(text, zone, roundUp);
      return ms;
    },
    print: choices[0].print,
  };
}

/** The format of a date field that names none. Unlike the core's `ISO_DATES` it prints too. */
export const ISO: DateFormat = /* @__PURE__ */ parseFormat('strict_date_optional_time||epoch_millis')!;
