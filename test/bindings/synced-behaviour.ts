import { describe, expect, test } from 'vitest';
import { expectError } from '../support/setup.js';
import { httpError, open, opened } from '../sync/backend.js';
import { type Binding, OPEN, setUp, textOf, TODOS } from './binding.js';

/** What every binding does with a synced index. */
export function describeSyncedBehaviour({ mount, act }: Binding) {
  describe('on a synced index', () => {
    test('a search is a local one, and has its rows by the time that the status is fresh', async () => {
      const { issues: index, loads } = open();
      const [list, status] = [await mount({ index, request: OPEN }), await mount({ index, status: true })];
      await act(() => loads[0].answer(TODOS));
      expect([list.renders.map(textOf), status.renders.map(textOf)]).toEqual([['', 'a,b'], ['loading:0', 'fresh:0']]);
    });

    test('a write shows at once, is counted, and is taken back if it is refused', async () => {
      const { issues: index, sends } = await opened(TODOS);
      const [doc, status] = [await mount({ index, id: 'a' }), await mount({ index, status: true })];
      await act(() => void index.update('a', { title: 'a2' }));
      await act(() => sends[0].fail(httpError(403)));
      expect(doc.renders.map(textOf)).toEqual(['a', 'a2', 'a']);
      expect(status.renders.map(textOf)).toEqual(['fresh:0', 'fresh:1', 'fresh:0']);
    });

    test('a document is followed to the id that the server gives it', async () => {
      const { issues: index, sends, emit } = await opened([]);
      index.create({ id: 'tmp', title: 'new' });
      const view = await mount({ index, id: 'tmp' });
      await act(() => sends[0].answer({ id: 7, title: 'saved' }));
      await act(() => emit({ put: { id: 7, title: 'edited' } }));
      expect(view.renders.map(textOf)).toEqual(['new', 'saved', 'edited']);
    });

    test('the status of any other index is refused', async () => {
      const view = await mount({ index: setUp().index, status: true });
      expectError(view.errors[0], 'invalid_request', 'neartime/sync');
    });
  });
}
