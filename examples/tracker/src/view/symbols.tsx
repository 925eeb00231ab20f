import { type Issue, type Label, PRIORITIES } from '../../issue.js';

export function StatusSymbol({ status }: Pick<Issue, 'status'>) {
  return <i className="status-symbol" data-status={status} aria-hidden />;
}

export function PrioritySymbol({ priority }: Pick<Issue, 'priority'>) {
  return (
    <i className="priority-symbol" data-priority={PRIORITIES[priority]} aria-hidden>
      <b /><b /><b />
    </i>
  );
}

export function LabelSymbol({ label }: { label: Label }) {
  return <i className="label-symbol" style={{ background: label.color }} aria-hidden />;
}

/** An issue has no number until the server has given it one. */
export const numberOf = ({ id }: Issue): string => (typeof id === 'number' ? `#${id}` : 'New');
