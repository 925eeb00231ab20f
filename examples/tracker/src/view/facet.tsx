import { useSearch } from 'neartime/react';
import type { ReactNode } from 'react';
import { PRIORITIES, STATUSES } from '../../issue.js';
import { issues } from '../data.js';
import { type FacetField, facetRequest, type Filters } from '../requests.js';
import { useAssignees, useLabels } from './choices.js';
import { LabelSymbol, PrioritySymbol, StatusSymbol } from './symbols.js';

type Choice = readonly [value: string | number, name: string, symbol?: ReactNode];

function useChoices(): Record<FacetField, readonly [title: string, choices: Choice[]]> {
  return {
    status: ['Status', STATUSES.map((status) => [status, status, <StatusSymbol status={status} />])],
    priority: ['Priority', PRIORITIES.map((name, i): Choice => [i, name, <PrioritySymbol priority={i} />]).reverse()],
    'assignee.name': ['Assignee', useAssignees().map(({ name }) => [name, name])],
    'labels.name': ['Label', useLabels().map((label) => [label.name, label.name, <LabelSymbol label={label} />])],
  };
}

interface Props {
  field: FacetField;
  filters: Filters;
  onChange(filters: Filters): void;
}

export function Facet({ field, filters, onChange }: Props) {
  const { buckets } = useSearch(issues, facetRequest(filters, field)).aggregations.values;
  const [title, choices] = useChoices()[field];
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
