import type { Patch } from 'neartime';
import { useDoc, useStatus } from 'neartime/react';
import { useState } from 'react';
import { type Issue, PRIORITIES, STATUSES } from '../../issue.js';
import { issues } from '../data.js';
import { useAssignees, useLabels } from './choices.js';
import { LabelSymbol, numberOf } from './symbols.js';

const TIME = new Intl.DateTimeFormat('en', { dateStyle: 'medium', timeStyle: 'short' });

/** Shows the issue's text until the visitor types, and saves that when the field is left. */
function Text({ name, value, onSave }: { name: 'Title' | 'Description'; value: string; onSave(text: string): void }) {
  const [draft, setDraft] = useState<string>();
  return (
    <textarea
      aria-label={name}
      className={name.toLowerCase()}
      placeholder={name}
      value={draft ?? value}
      onChange={({ target }) => setDraft(target.value)}
      onKeyDown={(event) => {
        if (name !== 'Title' || event.key !== 'Enter' || event.nativeEvent.isComposing) return;
        event.preventDefault();
        event.currentTarget.blur();
      }}
      onBlur={() => {
        if (draft !== undefined) onSave(draft);
        setDraft(undefined);
      }}
    />
  );
}

interface ChoiceProps<V> {
  name: string;
  options: readonly V[];
  value: V;
  onChoose(value: V, position: number): void;
}

function Choice<V extends string>({ name, options, value, onChoose }: ChoiceProps<V>) {
  return (
    <label className="property">
      <span>{name}</span>
      <select value={value} onChange={({ target }) => onChoose(target.value as V, target.selectedIndex)}>
        {options.map((option) => <option key={option}>{option}</option>)}
      </select>
    </label>
  );
}

/** `id` may be a temporary one: reads and writes follow it to the server's. A refusal is shown by `Refusals`. */
export function Editor({ id, onClose }: { id: string; onClose(): void }) {
  const issue = useDoc(issues, id);
  const [assignees, labels] = [useAssignees(), useLabels()];
  useStatus(issues);
  if (!issue) return null;
  const { labelIds } = issue;
  const update = (patch: Patch<Issue>) => void issues.update(id, patch);
  const toggle = (label: number) =>
    update((draft) => {
      draft.labelIds = labelIds.includes(label) ? labelIds.filter((each) => each !== label) : [...labelIds, label];
    });

  return (
    <section className="editor" aria-label="Selected issue" onKeyDown={({ key }) => key === 'Escape' && onClose()}>
      <header>
        <h2>{numberOf(issue)}</h2>
        {issues.isPending(id) && <span className="unsaved">Unsaved</span>}
        <button className="link" onClick={onClose}>Close</button>
      </header>
      <Text name="Title" value={issue.title} onSave={(title) => update({ title })} />
      <Text name="Description" value={issue.description} onSave={(description) => update({ description })} />
      <Choice name="Status" options={STATUSES} value={issue.status} onChoose={(status) => update({ status })} />
      <Choice
        name="Priority"
        options={PRIORITIES}
        value={PRIORITIES[issue.priority]}
        onChoose={(_, priority) => update({ priority })}
      />
      <Choice
        name="Assignee"
        options={assignees.map(({ name }) => name)}
        value={assignees.find((assignee) => assignee.id === issue.assigneeId)?.name ?? ''}
        onChoose={(_, position) => update({ assigneeId: assignees[position].id })}
      />
      <div className="property" role="group" aria-label="Labels">
        <span>Labels</span>
        <div>
          {labels.map((label) => (
            <button
              key={label.id}
              className="chip"
              aria-pressed={labelIds.includes(label.id)}
              onClick={() => toggle(label.id)}
            >
              <LabelSymbol label={label} />{label.name}
            </button>
          ))}
        </div>
      </div>
      <footer>
        <small>Updated {TIME.format(new Date(issue.updatedAt))}</small>
        <button className="danger" onClick={() => void issues.delete(id)}>Delete</button>
      </footer>
    </section>
  );
}
