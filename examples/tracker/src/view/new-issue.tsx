import { type FormEvent, useEffect, useRef } from 'react';
import { issues } from '../data.js';
import { useAssignees } from './choices.js';

export function NewIssue({ onCreate, onClose }: { onCreate(id: string): void; onClose(): void }) {
  const assignees = useAssignees();
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => void (dialog.current!.open || dialog.current!.showModal()), []);

  function create({ currentTarget }: FormEvent<HTMLFormElement>) {
    const { title, description, assignee } = Object.fromEntries(new FormData(currentTarget)) as Record<string, string>;
    const [id, now] = [crypto.randomUUID(), new Date().toISOString()];
    const entered = { title, description, assigneeId: Number(assignee) };
    const stamps = { createdAt: now, updatedAt: now, rev: 0 };
    void issues.create({ id, ...entered, status: 'To do', priority: 1, labelIds: [], ...stamps });
    onCreate(id);
  }

  return (
    <dialog ref={dialog} aria-label="New issue" onClose={onClose}>
      <form method="dialog" onSubmit={create}>
        <h2>New issue</h2>
        <input name="title" aria-label="Title" placeholder="Title" required pattern=".*\S.*" maxLength={200} />
        <textarea name="description" aria-label="Description" placeholder="Description" rows={4} />
        <footer>
          <select name="assignee" aria-label="Assignee" required>
            {assignees.map(({ id, name }) => <option key={id} value={id}>{name}</option>)}
          </select>
          <button type="button" onClick={() => dialog.current!.close()}>Cancel</button>
          <button className="primary">Create</button>
        </footer>
      </form>
    </dialog>
  );
}
