import { useSearch } from 'neartime/react';
import type { ReactNode } from 'react';
import { LABELS, PRIORITIES, STATUSES, TEAMS } from '../../issue.js';
import { issues } from '../data.js';
import { type FacetField, facetRequest, type Filters } from '../requests.js';
import { LabelSymbol, PrioritySymbol, StatusSymbol } from './symbols.js';

type Choice = readonly [value: string | number, name: string, symbol?: ReactNode];

const CHOICES: Record<FacetField, readonly [title: string, choices: Choice[]]> = {
  status: ['Status', STATUSES.map((status) => [status, status, <StatusSymbol status={status} />])],
  priority: ['Priority', PRIORITIES.map((name, i): Choice => [i, name, <PrioritySymbol priority={i} />]).reverse()],
  team: ['Team', TEAMS.map((team) => [team, team])],
  labels: ['Label', LABELS.map((label) => [label, label, <LabelSymbol label={label} />])],
};

interface Props {
  field: FacetField;
  filters: Filters;
  onChange(filters: Filters): void;
}

export function Facet({ field, filters, onChange }: Props) {
  const { buckets } = useSearch(issues, facetRequest(filters, field)).aggregations.values;
  const [title, choices] = CHOICES[field];
  const chosen = filters[field];
  const toggle = (value: string | number) =>
    onChange({ ...filters, [field]: chosen.includes(value) ? chosen.filter((v) => v !== value) : [...chosen, value] });

  return (
    <fieldset>
      <legend>{title}</legend>
      {choices.map(([value, name, symbol]) => (
        <label key={value}>
          <input type="checkbox" checked={chosen.includes(value)} onChange={() => toggle(value)} />
          {symbol}
          <span>{name}</span>
          <small>{(buckets.find(({ key }) => key === value)?.doc_count ?? 0).toLocaleString('en')}</small>
        </label>
      ))}
    </fieldset>
  );
}
