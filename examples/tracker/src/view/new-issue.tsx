import { type FormEvent, useEffect, useRef } from 'react';
import { type Issue, TEAMS } from '../../issue.js';
import { issues } from '../data.js';

export function NewIssue({ onCreate, onClose }: { onCreate(id: string): void; onClose(): void }) {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => void (dialog.current!.open || dialog.current!.showModal()), []);

  function create({ currentTarget }: FormEvent<HTMLFormElement>) {
    const entered = Object.fromEntries(new FormData(currentTarget)) as Pick<Issue, 'title' | 'description' | 'team'>;
    const [id, now] = [crypto.randomUUID(), new Date().toISOString()];
    const stamps = { createdAt: now, updatedAt: now, rev: 0 };
    void issues.create({ id, ...entered, status: 'To do', priority: 1, labels: [], ...stamps });
    onCreate(id);
  }

  return (
    <dialog ref={dialog} aria-label="New issue" onClose={onClose}>
      <form method="dialog" onSubmit={create}>
        <h2>New issue</h2>
        <input name="title" aria-label="Title" placeholder="Title" required pattern=".*\S.*" maxLength={200} />
        <textarea name="description" aria-label="Description" placeholder="Description" rows={4} />
        <footer>
          <select name="team" aria-label="Team">{TEAMS.map((team) => <option key={team}>{team}</option>)}</select>
          <button type="button" onClick={() => dialog.current!.close()}>Cancel</button>
          <button className="primary">Create</button>
        </footer>
      </form>
    </dialog>
  );
}
