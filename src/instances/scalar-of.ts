import { type Data, isDate, isPlain, tagOf } from '../values.js';
import { attempt, fieldsOf } from './fields-of.js';

/** A date and time with an offset, before the `[Europe/Oslo]` that Temporal and js-joda may add. */
const INSTANT = /^(\d{4}-\d\d-\d\dT[\d:.]+(?:Z|[+-]\d\d:\d\d))(?:\[.*\])?$/;

const isScalar = (value: unknown): boolean => value !== undefined && Object(value) !== value;

/** What a method returns, or `undefined` if there is none or it throws. */
function call(instance: Data, name: string): unknown {
  const method = instance[name];
  return typeof method === 'function' ? attempt(() => method.call(instance)) : undefined;
}

/** A model may have a `toDate` too, so that counts only where the instance holds nothing but a time. */
function dateOf(instance: Data): unknown {
  if (tagOf(instance).startsWith('Temporal') && instance.epochMilliseconds !== undefined) {
    return new Date(instance.epochMilliseconds as number);
  }
  const date = call(instance, 'toJSDate') ?? call(instance, 'toDate');
  if (!isDate(date)) return undefined;
  const keys = Object.keys(instance);
  const isTimestamp = keys.length < 2 || keys.every((key) => /^[_$]*(seconds|nano|typeName)/.test(key));
  return isTimestamp || (Object.is(call(instance, 'valueOf'), +date) && isScalar(call(instance, 'toJSON')))
    ? date
    : undefined;
}

/** Whether the public fields are plain data with text in it, which the id or label from a `toJSON` would lose. */
function isPlainModel(instance: Data): boolean {
  const fields = Object.keys(instance).filter((key) => !/^[_$]/.test(key)).map((key) => instance[key]);
  const isData = (field: unknown): boolean =>
    Object(field) !== field || Array.isArray(field) || isDate(field) || isPlain(field as object);
  return fields.length > 1 && fields.some((field) => typeof field === 'string') && fields.every(isData);
}

/** Many models have a `valueOf` or `toString`, so those count only with a further sign that there is no more to it. */
function primitiveOf(instance: Data): unknown {
  const json = call(instance, 'toJSON');
  // A model that hides from JSON, or that returns JSON text by mistake, is still its fields.
  const isModel = json === null || (typeof json === 'string' && json.startsWith('{"'));
  if (isModel && Object.keys(instance).length) return undefined;
  const isTime = isDate(json) || (typeof json === 'string' && /^\d{4}-\d\d-\d\d/.test(json));
  if (isTime || isScalar(json)) return isTime || !isPlainModel(instance) ? json : undefined;
  const tag = tagOf(instance);
  if (/^(String|Number|Boolean)$/.test(tag)) return call(instance, 'valueOf');
  if (tag !== 'Object') return undefined;
  const text = instance.toString === Object.prototype.toString ? undefined : call(instance, 'toString');
  const isCalendarDate = 'calendar' in instance && 'era' in instance && /^\d{4}-\d\d-\d\d/.test(text as string);
  // Such as a 64-bit integer in two halves. A field of text, such as a currency, would be lost.
  const isNumber = 'toNumber' in instance && !Object.values(instance).some((field) => typeof field === 'string');
  if (isCalendarDate || ((isNumber || (json as Data)?.$numberDecimal) && Number.isFinite(Number(text)))) return text;
  if (json || Object.keys(instance).length || Object.keys(fieldsOf(instance) ?? {}).length) return undefined;
  return [call(instance, 'valueOf'), text].find((value) => isScalar(value) && value !== '[object Object]');
}

/**
 * The `Date`, string, number or boolean that a class instance stands for, such as a dayjs date, a decimal or an
 * ObjectId. Any other value is returned as it is.
 */
export function scalarOf(value: unknown): unknown {
  if (typeof value !== 'object' || !value || Array.isArray(value) || isPlain(value) || isDate(value)) return value;
  const instance = value as Data;
  const scalar = dateOf(instance) ?? primitiveOf(instance);
  if (typeof scalar !== 'string') return scalar === undefined ? value : scalar;
  const instant = INSTANT.exec(scalar);
  if (instant) return new Date(instant[1]);
  // A decimal stays text where a number would lose some of its digits.
  return 'toNumber' in instance && String(+scalar) === scalar ? +scalar : scalar;
}
