import type { Hit } from 'neartime';
import { memo } from 'react';
import { type Issue, PRIORITIES } from '../../issue.js';
import { issues } from '../data.js';
import { LabelSymbol, numberOf, PrioritySymbol, StatusSymbol } from './symbols.js';

const DAY = new Intl.DateTimeFormat('en', { month: 'short', day: 'numeric' });
const MONTH = new Intl.DateTimeFormat('en', { month: 'short', year: 'numeric' });

const dateOf = (date: Date): string => (date.getFullYear() === new Date().getFullYear() ? DAY : MONTH).format(date);

interface Props {
  hit: Hit<Issue>;
  unsaved: boolean;
  selected: boolean;
  onSelect(key: string): void;
}

export const IssueRow = memo(function IssueRow({ hit: { id, doc, marks }, unsaved, selected, onSelect }: Props) {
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
        {doc.labels.map((label) => <span key={label} className="chip"><LabelSymbol label={label} />{label}</span>)}
      </span>
      <span className="team">{doc.team}</span>
      <time dateTime={doc.createdAt}>{dateOf(new Date(doc.createdAt))}</time>
    </button>
  );
});
