import type { ResultFor } from 'neartime';
import { memo } from 'react';
import { PRIORITIES } from '../../issue.js';
import { issues, type ListedIssue } from '../data.js';
import { LabelSymbol, numberOf, PrioritySymbol, StatusSymbol } from './symbols.js';

const DAY = new Intl.DateTimeFormat('en', { month: 'short', day: 'numeric' });
const MONTH = new Intl.DateTimeFormat('en', { month: 'short', year: 'numeric' });

const dateOf = (date: Date): string => (date.getFullYear() === new Date().getFullYear() ? DAY : MONTH).format(date);

interface Props {
  hit: ResultFor<ListedIssue>['hits'][number];
  unsaved: boolean;
  selected: boolean;
  onSelect(key: string): void;
}

export const IssueRow = memo(function IssueRow({ hit, unsaved, selected, onSelect }: Props) {
  const { id, doc, marks, lookups } = hit;
  return (
    <button className="row" aria-current={selected} onClick={() => onSelect(issues.keyOf(id))}>
      <PrioritySymbol priority={doc.priority} />
      <span className="number">{numberOf(doc)}</span>
      <StatusSymbol status={doc.status} />
      <span className="title">
        {marks?.title?.map(({ text, match }, i) => (match ? <mark key={i}>{text}</mark> : text)) ?? doc.title}
      </span>
      <span className="unseen">{doc.status}, {PRIORITIES[doc.priority]} priority</span>
      {unsaved && <span className="unsaved">Unsaved</span>}
      <span className="labels">
        {lookups.labels.map((label) => (
          <span key={label.id} className="chip"><LabelSymbol label={label} />{label.name}</span>
        ))}
      </span>
      <span className="assignee">{lookups.assignee?.name}</span>
      <time dateTime={doc.createdAt}>{dateOf(new Date(doc.createdAt))}</time>
    </button>
  );
});
