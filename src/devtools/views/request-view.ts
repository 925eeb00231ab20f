import { explainId } from '../../features/explain/explain-id.js';
import { execute, type Result } from '../../search/execute.js';
import { codeBlock, element, setAttribute, setHidden, setText } from '../ui/dom.js';
import { PagedTable } from '../ui/paged-table.js';
import { blockOf, errorText, jsonOf, lineOf, plural, timeText } from '../ui/value-text.js';
import { explanationText } from './explanation-text.js';
import type { PanelView, ViewContext } from './panel-view.js';

export interface RequestView extends PanelView {
  /** Fills in the form and submits it. */
  fill: ViewContext['tryRequest'];
}

function parse(text: string): unknown {
  try {
    return text.trim() ? JSON.parse(text) : {};
  } catch (error) {
    throw new Error(`The request is not JSON: ${errorText(error)}`, { cause: error });
  }
}

/** Runs a request and explains an id, again whenever the store changes. It subscribes to nothing. */
export function requestView({ index, version }: ViewContext): RequestView {
  const { engine } = index;
  const editor = element('textarea', { 'aria-label': 'Request as JSON', spellcheck: 'false' });
  const idInput = element('input', { spellcheck: 'false' });
  const verdict = element('p', { class: 'verdict', role: 'status' });
  const problem = element('p', { class: 'error', role: 'alert' });
  const summary = element('p', { class: 'bar' });
  const extras = codeBlock('Aggregations and suggestions');
  const table = new PagedTable<Result['hits'][number]>('Hits', [
    { title: 'Id', kind: 'id', text: ({ id }) => id, choose: ({ id }) => fill({ id }) },
    { title: 'Document', kind: 'code', text: ({ doc }) => lineOf(doc) },
    { title: 'Ranked by', kind: 'number', text: ({ score, sort }) => (sort ? lineOf(sort) : score!.toFixed(3)) },
  ]);
  const output = element('div', { class: 'column' }, summary, table.element, extras);
  /** What `fill` was given. JSON cannot spell a date or `Infinity`, so this is run until the text is edited. */
  let filled: { text: string; request: unknown } = { text: '{\n  "query": { "match_all": {} }\n}', request: {} };
  let submitted = { text: (editor.value = filled.text), id: '' };
  let shownVersion: string | undefined;

  function showResult(request: unknown): void {
    const started = performance.now();
    const { hits, total, aggregations, suggest } = execute(engine.compile(request), engine.view(false));
    const time = timeText(performance.now() - started);
    setText(summary, `${plural(hits.length, 'hit')} of ${plural(total, 'matching document')}, in ${time}`);
    table.show(hits, 'No hits.');
    setHidden(extras, !aggregations && !suggest);
    setText(extras, blockOf({ aggregations, suggest }));
  }

  function showExplanation(id: string, request: unknown): void {
    if (!id) return setText(verdict, '');
    const explanation = explainId(engine, id, request);
    setAttribute(verdict, 'data-reason', explanation.reason);
    setText(verdict, `${explanation.reason}: ${explanationText(explanation, request, index.isUnrefreshed(id))}`);
  }

  function update(): void {
    if (shownVersion === version()) return;
    shownVersion = version();
    try {
      const request = submitted.text === filled.text ? filled.request : parse(submitted.text);
      showResult(request);
      showExplanation(submitted.id, request);
      setText(problem, '');
    } catch (error) {
      setText(verdict, '');
      setText(problem, errorText(error));
    }
    setHidden(output, !!problem.textContent);
  }

  function submit(): void {
    submitted = { text: editor.value, id: idInput.value };
    shownVersion = undefined;
    update();
  }

  const fill: RequestView['fill'] = ({ request, id }) => {
    if (request !== undefined) filled = { text: (editor.value = jsonOf(request, 2)), request };
    if (id !== undefined) idInput.value = id;
    submit();
    idInput.focus();
  };

  const run = element('button', { type: 'submit' }, 'Run');
  const lastLine = element('div', {}, element('label', {}, 'Explain id', idInput), run);
  const form = element('form', { class: 'column narrow' }, editor, lastLine);
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    submit();
  });
  editor.addEventListener('keydown', ({ key, ctrlKey, metaKey }) => {
    if (key === 'Enter' && (ctrlKey || metaKey)) submit();
  });
  const answers = element('div', { class: 'column' }, verdict, problem, output);
  return { element: element('div', { class: 'split' }, form, answers), update, fill };
}
